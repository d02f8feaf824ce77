/* "NAME[:key=value,...]", and the table of bridges. Errors are PROG_ERROR_USAGE. */
#pragma once

#include "bus/bus.h"

/* Every kind of bridge, NULL-ended. */
const ProgBridge *const *prog_bridges(void);

/* Refuses an unknown bridge, a key that the bridge does not list, and a repeated key. Opens nothing. */
ProgOptions *prog_options_parse(const char *text, GError **error);
void prog_options_free(ProgOptions *options);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ProgOptions, prog_options_free)

const ProgBridge *prog_options_bridge(const ProgOptions *options);
/* NULL if the key was not given. */
const char *prog_options_text(const ProgOptions *options, const char *key);
/* Each leaves `value` alone if the key was not given. A choice is its place in the NULL-ended list. */
bool prog_options_choice(const ProgOptions *options, const char *key, const char *const *names, uint32_t *value,
                         GError **error);
bool prog_options_uint(const ProgOptions *options, const char *key, uint32_t min, uint32_t max, uint32_t *value,
                       GError **error);
bool prog_options_number(const ProgOptions *options, const char *key, double min, double max, double *value,
                         GError **error);
/* Fails with "NAME: key=value: cause", for a key that was given. Returns false. */
bool prog_options_refuse(const ProgOptions *options, const char *key, GError **error, const char *format, ...)
    G_GNUC_PRINTF(4, 5);
