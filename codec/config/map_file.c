#include "codec/config/map_file.h"

#include <string.h>
#include <unistd.h>

#include "codec/config/map_row.h"
#include "model/support/memory.h"
#include "model/values/duration.h"

#define HEAD "map"
#define VALUES_MAX 4000000U
#define HEAD_KEYS                                                                                  \
    "version name dialect model baud parity stopbits unit tcp_unit gap functions most_bits "       \
    "most_registers word_order " ENCODING_KEY

static bool read_line_defaults(struct map_reader *reader, struct device_map *map)
{
    const char *gap = map_text(reader, "gap");
    struct duration duration = {0};
    if (gap && !(duration_read(gap, &duration, reader->error) &&
                 (duration.us <= US_PER_SECOND ||
                  FAIL_INPUT(reader->error, "%.40s is out of range; give up to 1s", gap))))
        return map_fail(reader, "gap");
    map->gap_us = (uint32_t)duration.us;
    map->baud = map_number(reader, "baud", 1, INT32_MAX, 0);
    map->parity = "NEO"[map_choice(reader, "parity", "none even odd", 3)];
    map->stop_bits = (uint8_t)map_number(reader, "stopbits", 1, 2, 0);
    map->unit = (uint8_t)map_number(reader, "unit", 1, PLC_UNIT_MAX, 0);
    map->tcp_unit = (uint8_t)map_number(reader, "tcp_unit", 1, UINT8_MAX, 0);
    return !reader->has_failed;
}

static bool read_model(struct map_reader *reader, const char *chosen, struct device_map *map)
{
    const char *name = map_text(reader, "dialect");
    const char *model = chosen ? chosen : map_text(reader, "model");
    const struct dialect *dialect = NULL;
    if (!name)
        return !model || FAIL_INPUT(reader->error,
                                    "%s has no dialect, and so no models; leave "
                                    "the model out",
                                    reader->path);
    if (!dialect_find(name, &dialect, reader->error))
        return map_fail(reader, "dialect");
    map->model = dialect->models;
    if (model && !model_find(dialect, model, &map->model, reader->error))
        return !chosen && map_fail(reader, "model");
    if (model)
        map->name = word_of("%s %s", map->name.text, map->model->name);
    return true;
}

static bool read_head(struct map_reader *reader, const char *model, struct device_map *map,
                      struct map_row *usual)
{
    const char *name = map_text(reader, "name");
    char *safe = printable_copy(name ? name : reader->path);
    map->name = word_of("%s", safe);
    free(safe);
    map->most_bits = (uint16_t)map_number(reader, "most_bits", 1, 2000, 2000);
    map->most_registers = (uint16_t)map_number(reader, "most_registers", 1, 125, 125);
    *usual = (struct map_row){.functions = UINT32_MAX};
    return map_check_keys(reader, HEAD_KEYS) && map_read_inherited(reader, usual) &&
           read_line_defaults(reader, map) && read_model(reader, model, map);
}

/* A row that lists its models is in no other's map. */
static bool is_row_of(const struct map_reader *reader, const struct model *model)
{
    const char *models = map_text(reader, "models");
    return !models || (model && is_among(model->name, models));
}

/* Ends a row of the ladder's devices where the model's do. False if it has none of them. */
static bool fit_row(struct map_row *row, const struct model *model)
{
    const struct word name = point_name((struct point){row, 0});
    const struct area *area = NULL;
    uint32_t first = 0;
    const bool exists =
        terminal_find(model, word_of_span(name.text, strcspn(name.text, ".")).text, &area, &first);
    if (row->axis_count != 1 || !area || !(area->traits & AREA_IS_SPARSE))
        return true;
    const int64_t most =
        exists ? (int64_t)bank_of(area, first).end - first - (row_width(row) - 1) : 0;
    row->axes[0].count = (uint32_t)plc_clamp(most, 0, row->axes[0].count);
    return most > 0;
}

static bool read_sections(const struct document *document, const char *path, const char *model,
                          struct device_map *map, struct error *error)
{
    struct map_reader reader = {.path = path, .section = document->sections, .error = error};
    struct map_row usual;
    if (document->section_count < 2 || !same_name(reader.section->name, HEAD))
        return FAIL_INPUT(error,
                          "%s is no map; start it with [map], and add a section for each "
                          "value, as plcterm-map(5) shows",
                          path);
    if (!read_head(&reader, model, map, &usual))
        return false;
    for (uint64_t values = 0; ++reader.section < document->sections + document->section_count;) {
        struct map_row row = usual;
        if (!map_read_row(&reader, map->model, &row))
            return false;
        values += row_size(&row);
        if (values > VALUES_MAX)
            return FAIL_AT(error, path, reader.section->line,
                           "a map names %u values at most; check the counts", VALUES_MAX);
        if (is_row_of(&reader, map->model) && (!model || fit_row(&row, map->model)))
            map_add_row(map, &row);
    }
    return true;
}

/* Reads the file if there is no `text`. */
static struct device_map *read_map(const char *path, const char *text, const char *model,
                                   struct error *error)
{
    struct document document;
    struct device_map *map = allocate(1, sizeof *map);
    const bool valid = (text ? config_file_parse(&document, text, path, HEAD, error)
                             : config_file_read(&document, path, HEAD, error)) &&
                       read_sections(&document, path, model, map, error);
    map->warnings = text_copy(&document.warnings);
    document_free(&document);
    if (!valid)
        map_free(map);
    return valid ? map : NULL;
}

struct device_map *map_load(const char *name, struct error *error)
{
    const char *colon = strchrnul(name, ':');
    const struct word vendor = word_of_span(name, (size_t)(colon - name));
    const char *text = built_in_map(vendor.text);
    if (text)
        return read_map(vendor.text, text, *colon ? colon + 1 : NULL, error);
    if (access(name, F_OK) == 0)
        return read_map(name, NULL, NULL, error);
    for (size_t i = 0; dialect_at(i); i++) {
        const struct model *model = NULL;
        if (!strpbrk(name, "./") && model_find(dialect_at(i), name, &model, error))
            return map_of_dialect(dialect_at(i), model);
    }
    error_set(error, ERROR_INPUT,
              "no device '%.400s'; give " BUILT_IN_MAPS ", a model such as xd5, or a map file",
              name);
    return NULL;
}

struct device_map *map_of_dialect(const struct dialect *dialect, const struct model *model)
{
    const char *text = built_in_map(dialect->name);
    struct error ignored; /* the tests read every one of these */
    return text ? read_map(dialect->name, text, model->name, &ignored) : NULL;
}
