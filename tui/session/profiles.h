/* Named sets of options, from the user's config file. */
#ifndef TUI_SESSION_PROFILES_H
#define TUI_SESSION_PROFILES_H

#include "codec/config/config_file.h"
#include "tui/session/options.h"

/* Starts as all zeros. Options that were taken from it point into it. */
struct config {
    struct text path;
    struct document document;
};

/* A file that is not there has no profiles. */
bool config_read(struct config *config, struct error *error);
void config_free(struct config *config);

/* NULL for [config]. */
const char *profile_name(const struct section *section);

/* Fills in the options that were not given. */
bool profile_apply(const struct config *config, const char *name, struct options *options,
                   struct error *error);

#endif
