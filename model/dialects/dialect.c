#include "model/dialects/dialect.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define LAST_DIGIT 9U

static const struct dialect *const dialects[] = {&xlogic_dialect};

bool dialect_find(const char *name, const struct dialect **dialect, struct error *error)
{
    struct text known = {0};
    for (size_t i = 0; i < PLC_COUNT(dialects); i++) {
        if (same_name(name, dialects[i]->name)) {
            *dialect = dialects[i];
            text_free(&known);
            return true;
        }
        text_list(&known, dialects[i]->name);
    }
    error_set(error, ERROR_INPUT, "this version has no dialect '%.40s'; use one of: %s", name,
              text_string(&known));
    text_free(&known);
    return false;
}

const struct area *dialect_area(const struct dialect *dialect, const char *prefix)
{
    for (size_t i = 0; i < dialect->area_count; i++) {
        if (same_name(prefix, dialect->areas[i].prefix))
            return &dialect->areas[i];
    }
    return NULL;
}

uint16_t area_size(const struct area *area)
{
    return area->module_count > 0
               ? (uint16_t)(area->first_module_index + area->module_count * area->per_module)
               : area->base_count;
}

struct word terminal_name(const struct area *area, unsigned index)
{
    if (index < area->base_count) {
        return area->module_count > 0 && index >= LAST_DIGIT
                   ? word_of("%s%c", area->prefix, (char)('A' + index - LAST_DIGIT))
                   : word_of("%s%u", area->prefix, index + 1);
    }
    if (index < area->first_module_index || index >= area_size(area))
        return (struct word){""};
    const unsigned place = index - area->first_module_index;
    return word_of("%s%u%u", area->prefix, place / area->per_module + 1,
                   place % area->per_module + 1);
}

static struct word run_text(const struct area *area, unsigned first, unsigned count)
{
    return word_of("%s..%s", terminal_name(area, first).text,
                   terminal_name(area, first + count - 1).text);
}

struct word area_range_text(const struct area *area)
{
    if (area->module_count == 0)
        return run_text(area, 0, area->base_count);
    struct word base = run_text(area, 0, area->base_count);
    if (area->base_count > LAST_DIGIT)
        base = word_of("%s (%s follows %s)", base.text, terminal_name(area, LAST_DIGIT).text,
                       terminal_name(area, LAST_DIGIT - 1).text);
    return word_of(
        "%s, and on modules %s to %s", base.text,
        run_text(area, area->first_module_index, area->per_module).text,
        run_text(area, (unsigned)area_size(area) - area->per_module, area->per_module).text);
}

static bool index_of_number(const struct area *area, unsigned long number, uint16_t *index)
{
    if (area->module_count == 0 || number <= LAST_DIGIT) {
        *index = (uint16_t)(number - 1);
        return number >= 1 && number <= area->base_count;
    }
    const unsigned long module = number / 10;
    const unsigned long place = number % 10;
    *index = (uint16_t)(area->first_module_index + (module - 1) * area->per_module + place - 1);
    return module <= area->module_count && place >= 1 && place <= area->per_module;
}

bool terminal_find(const struct dialect *dialect, const char *name, const struct area **area,
                   uint16_t *index)
{
    for (size_t i = 0; i < dialect->area_count; i++) {
        *area = &dialect->areas[i];
        const size_t prefix_size = strlen((*area)->prefix);
        if (strncasecmp(name, (*area)->prefix, prefix_size) != 0)
            continue;
        const char *rest = name + prefix_size;
        if (rest[0] && !rest[strspn(rest, "0123456789")])
            return index_of_number(*area, strtoul(rest, NULL, 10), index);
        if ((*area)->module_count > 0 && isalpha((unsigned char)rest[0]) && !rest[1]) {
            *index = (uint16_t)(LAST_DIGIT + (unsigned)(toupper((unsigned char)rest[0]) - 'A'));
            if (*index < (*area)->base_count)
                return true;
        }
    }
    *area = NULL;
    return false;
}
