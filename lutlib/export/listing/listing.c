/* The names in a listing. Those of waveforms end in a word of ours, so that none is a keyword or a standard name. */
#include "export/listing/listing.h"

static const char *const own_symbols[] = {"register", "waveform", "write_fn", "select", "load", "otp"};
static const char *const own_macros[] = {"celsius", "maybe_unused", "progmem", "copy"};

/* Takes `wanted`, and gives it or else the first free name of "wanted_2", "wanted_3" and so on. */
static const char *claim(GHashTable *taken, char *wanted)
{
    char *name = wanted;
    for (uint32_t number = 2; g_hash_table_contains(taken, name); number++) {
        if (name != wanted)
            g_free(name);
        name = g_strdup_printf("%s_%u", wanted, number);
    }
    if (name != wanted)
        g_free(wanted);
    g_hash_table_add(taken, name);
    return name;
}

static char *compose(const LutListing *listing, const char *stem, const char *name)
{
    g_autofree char *words = lut_source_words(name);
    return g_strconcat(listing->request->prefix, "_", stem != NULL ? stem : "", stem != NULL ? "_" : "", words, NULL);
}

const char *lut_listing_symbol(LutListing *listing, const char *stem, const char *name)
{
    if (listing->syntax->upper_case)
        return lut_listing_macro(listing, stem, name);
    return claim(listing->symbols, compose(listing, stem, name));
}

const char *lut_listing_macro(LutListing *listing, const char *stem, const char *name)
{
    g_autofree char *symbol = compose(listing, stem, name);
    return claim(listing->symbols, g_ascii_strup(symbol, -1));
}

static void name_waveform(LutListing *listing, const LutWaveform *waveform)
{
    g_autofree char *words = lut_source_words(waveform->name);
    char *wanted =
        *words != '\0' ? g_steal_pointer(&words) : lut_source_words(lut_waveform_describe_slot(waveform).text);
    listing->stems[waveform->slot] = claim(listing->taken_stems, wanted);
    listing->objects[waveform->slot] = lut_listing_symbol(listing, listing->stems[waveform->slot], "waveform");
}

static void name_commands(LutListing *listing, const LutChip *layout)
{
    if (g_ptr_array_find(listing->layouts, layout, NULL))
        return;
    g_ptr_array_add(listing->layouts, (gpointer)layout);
    for (const LutRegister *reg = layout->registers; reg < layout->registers + layout->register_count; reg++)
        if (!g_hash_table_contains(listing->commands, reg->name))
            g_hash_table_insert(listing->commands, (gpointer)reg->name,
                                (gpointer)lut_listing_macro(listing, "cmd", reg->name));
}

void lut_listing_init(LutListing *listing, const LutExportRequest *request, const LutSyntax *syntax)
{
    *listing = (LutListing){
        .request = request,
        .chip = request->chip,
        .syntax = syntax,
        .out = g_string_new(NULL),
        .macro_prefix = g_ascii_strup(request->prefix, -1),
        .symbols = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
        .commands = g_hash_table_new(g_str_hash, g_str_equal),
        .layouts = g_ptr_array_new(),
        .taken_stems = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
    };
    for (size_t i = 0; i < G_N_ELEMENTS(own_symbols); i++)
        lut_listing_symbol(listing, NULL, own_symbols[i]);
    for (size_t i = 0; i < G_N_ELEMENTS(own_macros); i++)
        lut_listing_macro(listing, NULL, own_macros[i]);
    for (uint32_t i = 0; i < request->count; i++)
        name_commands(listing, request->waveforms[i]->chip);
    for (uint32_t i = 0; i < request->count; i++)
        name_waveform(listing, request->waveforms[i]);
}

GBytes *lut_listing_finish(LutListing *listing)
{
    g_free(listing->macro_prefix);
    g_hash_table_unref(listing->symbols);
    g_hash_table_unref(listing->taken_stems);
    g_hash_table_unref(listing->commands);
    g_ptr_array_unref(listing->layouts);
    return g_string_free_to_bytes(listing->out);
}

char *lut_listing_title(const LutWaveform *waveform)
{
    if (lut_waveform_is_for_firmware(waveform))
        return g_strdup_printf("For firmware only, \"%s\"", waveform->name);
    return g_strdup_printf("Slot %u, \"%s\"", waveform->slot, waveform->name);
}

uint32_t lut_listing_slot(const LutWaveform *waveform)
{
    return lut_waveform_is_for_firmware(waveform) ? UINT8_MAX : waveform->slot;
}

void lut_listing_append(LutListing *listing, const char *text)
{
    for (; *text != '\0'; text++) {
        if (*text == '$' || *text == '@')
            g_string_append(listing->out, *text == '$' ? listing->request->prefix : listing->macro_prefix);
        else
            g_string_append_c(listing->out, *text);
    }
}

void lut_listing_comment(LutListing *listing, const char *indent, const char *text)
{
    lut_source_append_comment(listing->syntax, listing->out, indent, text);
}
