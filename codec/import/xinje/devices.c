#include "codec/import/xinje/devices.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "model/program/device_views.h"

#define DIGITS_MAX 8U

const char *device_name_read(const char *text, struct device_name *name)
{
    size_t size = 0;
    *name = (struct device_name){.number = 0};
    for (; size + 1 < sizeof name->prefix && isalpha((unsigned char)text[size]); size++)
        name->prefix[size] = (char)toupper((unsigned char)text[size]);
    const size_t digits = strspn(text + size, DIGITS);
    const char *end = text + size + digits;
    if (size == 0 || digits == 0 || digits > DIGITS_MAX || isalpha((unsigned char)*end) ||
        *end == '_')
        return NULL;
    name->number = (unsigned)strtoul(text + size, NULL, 10);
    return end;
}

struct word device_name_text(const struct device_name *name)
{
    return word_of("%s%u", name->prefix, name->number);
}

const char *next_device(const char *at, struct device_name *name, const char **end)
{
    while ((at = strpbrk(at, " ["))) {
        if ((*end = device_name_read(++at, name)))
            return at;
    }
    return NULL;
}

/* Whether the model has such devices, but not so many. */
static bool is_beyond(const struct model *model, const char *device)
{
    struct signal signal = {0};
    if (terminal_find(model, device, &signal.area, &signal.index))
        return false;
    return signal.area || (!packed_find(model, device, &signal) && signal.area);
}

/* How many of `devices` the model lacks. `had` becomes the first of the others. */
static size_t count_beyond(const struct model *model, const struct text *devices, struct word *had)
{
    size_t count = 0;
    for (const char *rest = text_string(devices); *rest;) {
        const struct word device = take_word(&rest, " ");
        if (is_beyond(model, device.text))
            count++;
        else if (!had->text[0])
            *had = device;
    }
    return count;
}

static size_t size_of_model(const struct model *model)
{
    size_t size = 0;
    for (size_t i = 0; i < model->area_count; i++)
        size += area_size(&model->areas[i]);
    return size;
}

const struct model *model_for(const struct statements *statements, const struct model *named,
                              struct word *lacking)
{
    enum {
        SAMPLE_SIZE = 65536
    };
    struct text beyond = {0};
    size_t fewest = 0;
    for (size_t i = 0; i < statements->count && beyond.size < SAMPLE_SIZE; i++) {
        const struct statement *statement = &statements->items[i];
        struct device_name name;
        for (const char *at = statement->text; statement->kind == STATEMENT_INSTRUCTION &&
                                               beyond.size < SAMPLE_SIZE &&
                                               next_device(at, &name, &at);) {
            if (is_beyond(named, device_name_text(&name).text)) {
                text_print(&beyond, "%s ", device_name_text(&name).text);
                fewest++;
            }
        }
    }
    const struct model *best = named;
    for (const struct model *model = xinje_dialect.models; model->name; model++) {
        struct word had = {""};
        const size_t count = count_beyond(model, &beyond, &had);
        const bool is_smaller =
            count == fewest && best != named && size_of_model(model) < size_of_model(best);
        if ((count < fewest || is_smaller) && size_of_model(model) > size_of_model(named)) {
            best = model;
            fewest = count;
            *lacking = had;
        }
    }
    text_free(&beyond);
    return best;
}
