/* The names in a header. Those of waveforms end in a word of ours, so that none is a keyword or a standard name. */
#include "export/c/header.h"

#include "export/source.h"

static const char *const own_symbols[] = {"register", "waveform", "write_fn", "select", "load", "otp"};
static const char *const own_macros[] = {"celsius", "maybe_unused"};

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

static char *compose(const LutHeader *header, const char *stem, const char *name)
{
    g_autofree char *words = lut_source_words(name);
    return g_strconcat(header->job->prefix, "_", stem != NULL ? stem : "", stem != NULL ? "_" : "", words, NULL);
}

const char *lut_header_symbol(LutHeader *header, const char *stem, const char *name)
{
    return claim(header->symbols, compose(header, stem, name));
}

const char *lut_header_macro(LutHeader *header, const char *stem, const char *name)
{
    g_autofree char *symbol = compose(header, stem, name);
    return claim(header->symbols, g_ascii_strup(symbol, -1));
}

static void name_waveform(LutHeader *header, const LutWaveform *waveform)
{
    g_autofree char *words = lut_source_words(waveform->name);
    char *wanted = *words != '\0' ? g_steal_pointer(&words) : g_strdup_printf("slot_%u", waveform->slot);
    header->stems[waveform->slot] = claim(header->taken_stems, wanted);
    header->objects[waveform->slot] = lut_header_symbol(header, header->stems[waveform->slot], "waveform");
}

void lut_header_init(LutHeader *header, const LutExportJob *job)
{
    *header = (LutHeader){
        .job = job,
        .chip = job->chip,
        .out = g_string_new(NULL),
        .macro_prefix = g_ascii_strup(job->prefix, -1),
        .symbols = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
        .taken_stems = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
    };
    for (size_t i = 0; i < G_N_ELEMENTS(own_symbols); i++)
        lut_header_symbol(header, NULL, own_symbols[i]);
    for (size_t i = 0; i < G_N_ELEMENTS(own_macros); i++)
        lut_header_macro(header, NULL, own_macros[i]);
    for (uint32_t r = 0; r < job->chip->register_count; r++)
        header->commands[r] = lut_header_macro(header, "cmd", job->chip->registers[r].name);
    for (uint32_t i = 0; i < job->count; i++)
        name_waveform(header, job->waveforms[i]);
}

GBytes *lut_header_finish(LutHeader *header)
{
    g_free(header->macro_prefix);
    g_hash_table_unref(header->symbols);
    g_hash_table_unref(header->taken_stems);
    return g_string_free_to_bytes(header->out);
}

void lut_header_append(LutHeader *header, const char *text)
{
    for (; *text != '\0'; text++) {
        if (*text == '$' || *text == '@')
            g_string_append(header->out, *text == '$' ? header->job->prefix : header->macro_prefix);
        else
            g_string_append_c(header->out, *text);
    }
}
