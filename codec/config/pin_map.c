#include "codec/config/pin_map.h"

#include <string.h>

#include "model/support/memory.h"
#include "model/values/value.h"
#include "target_runtime/ports/hosted/hosted.h"

#define HEAD "pins"

static bool read_bias(const char *text, enum plc_bias *bias, struct error *error)
{
    static const char *const names[] = {[PLC_BIAS_AS_IS] = "as-is",
                                        [PLC_BIAS_NONE] = "none",
                                        [PLC_BIAS_PULL_UP] = "pull-up",
                                        [PLC_BIAS_PULL_DOWN] = "pull-down"};
    for (size_t i = 0; i < PLC_COUNT(names); i++) {
        *bias = (enum plc_bias)i;
        if (same_name(text, names[i]))
            return true;
    }
    return FAIL_INPUT(error, "'%.40s' is no bias; give pull-up, pull-down, none or as-is", text);
}

static bool read_entry(struct plc_pin_plan *plan, const struct entry *entry, struct error *error)
{
    int64_t offset = 0;
    if (same_name(entry->key, "active_low"))
        return switch_read(entry->value, &plan->is_active_low, error);
    if (same_name(entry->key, "bias"))
        return read_bias(entry->value, &plan->bias, error);
    if (same_name(entry->key, "chip")) {
        plan->chip = entry->value;
        return true;
    }
    if (!same_name(entry->key, "line"))
        return FAIL_INPUT(error, "no key '%.40s'; a pin has line, chip, active_low and bias",
                          entry->key);
    const bool valid = integer_read(entry->value, 0, UINT16_MAX, &offset, error);
    plan->offset = (uint32_t)offset;
    return valid;
}

static bool add_pin(struct pin_map *map, const struct plc_pin_plan *plan, struct error *error)
{
    if (!plan->chip)
        return FAIL_INPUT(error, "the pin has no chip; give its path here, or above under [pins]");
    for (size_t i = 0; i < map->count; i++) {
        const struct plc_pin_plan *old = &map->plans[i];
        if ((old->is_output == plan->is_output && old->position == plan->position) ||
            (old->offset == plan->offset && strcmp(old->chip, plan->chip) == 0))
            return FAIL_INPUT(error, "%s %u has this terminal or this line already; change one",
                              old->is_output ? "output" : "input", old->position + 1U);
    }
    APPEND(map->plans, map->count, *plan);
    return true;
}

static bool read_pin(struct pin_map *map, const struct section *section, const char *chip,
                     const char *path, struct error *error)
{
    const char *output = section_subject(section, "output");
    const char *number = output ? output : section_subject(section, "input");
    int64_t position = 0;
    if (!number || !section_entry(section, "line"))
        return FAIL_AT(error, path, section->line,
                       "[%s] is no pin; write [input N] or [output N], and 'line = N' below it",
                       section->name);
    if (!integer_read(number, 1, PLC_HOSTED_TERMINALS, &position, error))
        return fail_at_line(path, section->line, error);
    struct plc_pin_plan plan = {
        .chip = chip, .is_output = output != NULL, .position = (uint16_t)(position - 1)};
    for (size_t i = 0; i < section->entry_count; i++) {
        if (!read_entry(&plan, &section->entries[i], error))
            return fail_at_entry(path, &section->entries[i], error);
    }
    return add_pin(map, &plan, error) || fail_at_line(path, section->line, error);
}

static bool read_head(const struct section *section, const char **chip, const char *path,
                      struct error *error)
{
    for (size_t i = 0; i < section->entry_count; i++) {
        const struct entry *entry = &section->entries[i];
        if (same_name(entry->key, "chip"))
            *chip = entry->value;
        else if (!is_among(entry->key, "version " ENCODING_KEY))
            return FAIL_AT(error, path, entry->line,
                           "no key '%.40s'; [pins] has version, encoding and chip", entry->key);
    }
    return true;
}

bool pin_map_read(struct pin_map *map, const char *path, struct error *error)
{
    *map = (struct pin_map){0};
    const char *chip = NULL;
    bool valid = config_file_read(&map->document, path, HEAD, error);
    for (size_t i = 0; valid && i < map->document.section_count; i++) {
        const struct section *section = &map->document.sections[i];
        valid = same_name(section->name, HEAD) ? read_head(section, &chip, path, error)
                                               : read_pin(map, section, chip, path, error);
    }
    return valid && (map->count > 0 ||
                     FAIL_INPUT(error, "%s has no pins; add an [input 1] or an [output 1]", path));
}

void pin_map_free(struct pin_map *map)
{
    document_free(&map->document);
    free(map->plans);
    *map = (struct pin_map){0};
}
