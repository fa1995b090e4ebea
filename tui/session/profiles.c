#include "tui/session/profiles.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "model/support/suggest.h"
#include "model/values/value.h"

static bool check_head(const struct config *config, const struct section *head, struct error *error)
{
    if (!same_name(head->name, "config"))
        return FAIL_AT(error, config->path.data, head->line,
                       "no section [%s]; there are [config] and [profile NAME]", head->name);
    for (size_t i = 0; i < head->entry_count; i++) {
        const struct entry *entry = &head->entries[i];
        if (!is_among(entry->key, "version " ENCODING_KEY))
            return FAIL_AT(error, config->path.data, entry->line,
                           "no key '%.40s' here; a connection's options go under [profile NAME]",
                           entry->key);
    }
    return true;
}

/* As a shell would have done for a flag. */
static void expand_home(struct section *profile, const char *home)
{
    for (size_t i = 0; home && i < profile->entry_count; i++) {
        char **value = &profile->entries[i].value;
        if (strncmp(*value, "~/", 2) != 0)
            continue;
        struct text path = {0};
        text_print(&path, "%s%s", home, *value + 1);
        free(*value);
        *value = text_take(&path);
    }
}

bool config_read(struct config *config, struct error *error)
{
    const char *config_home = getenv("XDG_CONFIG_HOME");
    const char *home = getenv("HOME");
    config_free(config);
    if (config_home && config_home[0] == '/')
        text_print(&config->path, "%s/plcterm/config.ini", config_home);
    else
        text_print(&config->path, "%s/.config/plcterm/config.ini", home ? home : "");
    bool valid = access(config->path.data, F_OK) != 0 ||
                 config_file_read(&config->document, config->path.data, "config", error);
    for (size_t i = 0; valid && i < config->document.section_count; i++) {
        struct section *section = &config->document.sections[i];
        if (profile_name(section))
            expand_home(section, home);
        else
            valid = check_head(config, section, error);
    }
    return valid;
}

void config_free(struct config *config)
{
    text_free(&config->path);
    document_free(&config->document);
}

const char *profile_name(const struct section *section)
{
    return section_subject(section, "profile");
}

/* So an option that is added to the table is a key at once. */
static const struct option *option_of(const char *key, struct error *error)
{
    struct suggestion suggestion = {.typed = key};
    for (size_t i = 0; option_at(i); i++) {
        const struct option *option = option_at(i);
        if ((option->scope & (FOR_TOOL | FOR_COMMAND | FOR_ONE_RUN)) != FOR_TOOL)
            continue;
        if (same_name(key, option->name))
            return option;
        suggestion_offer(&suggestion, option->name);
    }
    error_set(error, ERROR_INPUT, "no key '%.40s'; %s", key,
              suggestion_or(&suggestion, "a profile takes the connection's options").text);
    return NULL;
}

static bool apply_entry(const struct option *option, const struct entry *entry,
                        struct options *options, struct error *error)
{
    bool is_on = false;
    if (option->argument)
        return option_apply(options, option, entry->value, error);
    return switch_read(entry->value, &is_on, error) &&
           (!is_on || option_apply(options, option, NULL, error));
}

static bool apply_section(const struct config *config, const struct section *section,
                          struct options *options, struct error *error)
{
    const bool has_place = options_count_places(options) > 0;
    struct options alone = default_options(); /* what a flag overrides is checked all the same */
    for (size_t i = 0; i < section->entry_count; i++) {
        const struct entry *entry = &section->entries[i];
        const struct option *option = option_of(entry->key, error);
        if (!option || !apply_entry(option, entry, &alone, error) || !options_agree(&alone, error))
            return fail_at_entry(config->path.data, entry, error);
        if (!option_was_given(options, option->name) && !(has_place && option->scope & FOR_PLACE))
            apply_entry(option, entry, options, error);
    }
    return true;
}

bool profile_apply(const struct config *config, const char *name, struct options *options,
                   struct error *error)
{
    struct suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < config->document.section_count; i++) {
        const struct section *section = &config->document.sections[i];
        const char *found = profile_name(section);
        if (found && same_name(found, name))
            return apply_section(config, section, options, error);
        if (found)
            suggestion_offer(&suggestion, found);
    }
    return FAIL_INPUT(
        error, "no profile '%.40s' in %s; %s", name, config->path.data,
        suggestion_or(&suggestion, word_of("add [profile %.40s] to it", name).text).text);
}
