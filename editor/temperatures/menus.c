#include "temperatures/menus.h"

#include "temperatures/axis.h"

static GMenu *add_section(GMenu *menu)
{
    g_autoptr(GMenu) section = g_menu_new();
    g_menu_append_section(menu, NULL, G_MENU_MODEL(section));
    return section;
}

static void add_item(GMenu *section, const char *label, const char *action, int32_t slot, const char *keys)
{
    g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);
    g_menu_item_set_action_and_target(item, action, "i", slot);
    if (keys != NULL)
        g_menu_item_set_attribute(item, "accel", "s", keys);
    g_menu_append_item(section, item);
}

GMenuModel *ed_waveform_menu_new(const EdDocument *document, const LutWaveform *waveform)
{
    const int32_t slot = (int32_t)waveform->slot;
    GMenu *menu = g_menu_new(), *section = add_section(menu);
    add_item(section, "_Add Waveform", "waveforms.add", slot, "Insert");
    add_item(section, "D_uplicate", "waveforms.duplicate", slot, "<Control>d");
    add_item(section, "_Rename", "waveforms.rename", slot, "F2");
    add_item(section, "_Delete", "waveforms.delete", slot, "Delete");
    section = add_section(menu);
    if (waveform != ed_document_get_waveform(document) && waveform != ed_document_get_overlay(document))
        add_item(section, "_Compare", "waveforms.compare", slot, NULL);
    if (ed_document_get_overlay(document) != NULL)
        add_item(section, "St_op Comparing", "waveforms.compare", -1, NULL);
    if (waveform->chip->otp.has_fallback && !ed_is_fallback(waveform) && !lut_waveform_is_for_firmware(waveform))
        add_item(section, "Make the _Fallback", "waveforms.fallback", slot, NULL);
    section = add_section(menu);
    add_item(section, "_Balance", "waveforms.balance", slot, NULL);
    add_item(section, "_Scale…", "waveforms.scale", slot, NULL);
    add_item(section, "Temperature _Ladder…", "waveforms.ladder", slot, NULL);
    return G_MENU_MODEL(menu);
}

GMenuModel *ed_compare_menu_new(const EdDocument *document)
{
    const LutProject *project = ed_document_get_project(document);
    GMenu *menu = g_menu_new(), *section = add_section(menu);
    if (ed_document_get_overlay(document) != NULL)
        add_item(section, "St_op Comparing", "waveforms.compare", -1, NULL);
    g_autoptr(GMenu) others = g_menu_new();
    g_menu_append_section(menu, "Compare With", G_MENU_MODEL(others));
    for (uint32_t i = 0; i < lut_project_count_waveforms(project); i++) {
        const LutWaveform *waveform = lut_project_get_waveform(project, i);
        if (waveform == ed_document_get_waveform(document))
            continue;
        /* A lone underscore would mark a mnemonic. */
        g_autoptr(GString) label = g_string_new(lut_waveform_get_name(waveform));
        g_string_replace(label, "_", "__", 0);
        add_item(others, label->str, "waveforms.compare", (int32_t)waveform->slot, NULL);
    }
    return G_MENU_MODEL(menu);
}
