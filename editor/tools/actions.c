/* The window's actions for the design aids. */
#include "tools/actions.h"
#include "tools/dialog.h"

static void balance(GtkWindow *window)
{
    EdDocument *document = ed_workspace_of(window)->document;
    g_autoptr(GError) error = NULL;
    g_autoptr(EdProposal) proposal = ed_propose_balance(document, &error);
    if (proposal != NULL)
        ed_proposal_apply(proposal, document);
    g_autofree char *text = g_strchomp(g_strdup(proposal != NULL ? proposal->report->str : error->message));
    ed_document_notice(document, "%s", text);
}

static const struct {
    const char *name;
    void (*run)(GtkWindow *window);
} tools[] = {
    {"balance", balance},
    {"scale", ed_scale_dialog_show},
    {"ladder", ed_ladder_dialog_show},
    {"convert", ed_convert_dialog_show},
};

static void activate(GAction *action, GVariant *parameter, GtkWindow *window)
{
    (void)parameter;
    if (ed_document_is_in_gesture(ed_workspace_of(window)->document))
        return;
    for (size_t i = 0; i < G_N_ELEMENTS(tools); i++)
        if (g_str_equal(g_action_get_name(action), tools[i].name))
            tools[i].run(window);
}

static void enable(EdDocument *document, guint what, GSimpleAction *action)
{
    (void)what;
    g_simple_action_set_enabled(action, ed_document_get_waveform(document) != NULL);
}

void ed_tools_add_actions(GtkWindow *window)
{
    EdDocument *document = ed_workspace_of(window)->document;
    for (size_t i = 0; i < G_N_ELEMENTS(tools); i++) {
        g_autoptr(GSimpleAction) action = g_simple_action_new(tools[i].name, NULL);
        g_signal_connect_object(action, "activate", G_CALLBACK(activate), window, 0);
        g_signal_connect_object(document, "changed", G_CALLBACK(enable), action, 0);
        enable(document, 0, action);
        g_action_map_add_action(G_ACTION_MAP(window), G_ACTION(action));
    }
}
