#include "model/maps/map.h"

#include <string.h>
#include <strings.h>

#include "model/support/memory.h"
#include "model/support/suggest.h"

unsigned row_bytes(const struct map_row *row)
{
    if (row->type <= POINT_U8)
        return row->type == POINT_U8 ? 1 : 0;
    return row->type >= POINT_S32 && row->type <= POINT_F32 ? 4 : 2;
}

unsigned row_width(const struct map_row *row)
{
    if (row->content == HOLDS_CLOCK)
        return row->type == POINT_BCD8 ? (row->part_count + 1U) / 2 : row->part_count;
    if (row->type == POINT_ENTRY)
        return PLC_ENTRY_REGISTERS;
    if (row->type == POINT_BIT)
        return 1;
    return plc_table_type(row->table) == PLC_BIT ? 8 * row_bytes(row) : row_bytes(row) / 2;
}

uint32_t row_size(const struct map_row *row)
{
    return row->axes[0].count * row->axes[1].count;
}

bool row_has_points(const struct map_row *row)
{
    return !row->is_ours && row->content != HOLDS_CLOCK;
}

bool point_exists(struct point point)
{
    return !point.row->area || terminal_exists(point.row->area, point.element);
}

static uint32_t place_on(struct point point, unsigned axis)
{
    const uint32_t inner = point.row->axes[1].count;
    return axis == 0 ? point.element / inner : point.element % inner;
}

uint32_t point_address(struct point point)
{
    const struct map_row *row = point.row;
    return row->address + place_on(point, 0) * row->axes[0].stride +
           place_on(point, 1) * row->axes[1].stride;
}

struct word point_name(struct point point)
{
    const struct map_row *row = point.row;
    if (row->area)
        return terminal_name(row->area, point.element);
    struct word name = word_of("%s", row->around[0]);
    for (unsigned i = 0; i < row->axis_count; i++)
        name = word_of(row->is_octal ? "%s%o%s" : "%s%u%s", name.text,
                       row->axes[i].first + place_on(point, i) * row->axes[i].step,
                       row->around[i + 1]);
    return name;
}

enum similarity {
    UNLIKE,
    SAME_SHAPE, /* but its numbers are not the row's */
    SAME,
};

static bool skip(const char **text, const char *start)
{
    const bool is_there = strncasecmp(*text, start, strlen(start)) == 0;
    *text += is_there ? strlen(start) : 0;
    return is_there;
}

static enum similarity match_numbers(const struct map_row *row, const char *name, uint32_t *element)
{
    bool fits = true;
    *element = 0;
    for (unsigned i = 0; i < row->axis_count; i++) {
        const struct map_axis *axis = &row->axes[i];
        if (!skip(&name, row->around[i]) || strspn(name, DIGITS) == 0)
            return UNLIKE;
        char *end = NULL;
        const unsigned long long number = strtoull(name, &end, row->is_octal ? 8 : 10);
        const unsigned long long distance = number - axis->first;
        name += strspn(name, DIGITS);
        fits = fits && end == name && number >= axis->first && distance % axis->step == 0 &&
               distance / axis->step < axis->count;
        *element = *element * axis->count + (uint32_t)(distance / axis->step);
    }
    if (!same_name(name, row->around[row->axis_count]))
        return UNLIKE;
    return fits ? SAME : SAME_SHAPE;
}

static enum similarity match(const struct map_row *row, const char *name, uint32_t *element)
{
    if (!row->area)
        return match_numbers(row, name, element);
    const struct area *area = NULL;
    uint32_t index = 0;
    const bool exists =
        terminal_find(&(struct model){.areas = row->area, .area_count = 1}, name, &area, &index);
    *element = index;
    if (!area)
        return UNLIKE;
    return exists && index < row_size(row) ? SAME : SAME_SHAPE;
}

struct word row_range_text(const struct map_row *row)
{
    if (row->area)
        return area_range_text(row->area);
    if (row->axis_count == 0)
        return word_of("%s", row->around[0]);
    return word_of("%s..%s", point_name((struct point){row, 0}).text,
                   point_name((struct point){row, row_size(row) - 1}).text);
}

bool point_find(const struct device_map *map, const char *name, struct point *point,
                struct error *error)
{
    struct word ranges = {""};
    struct suggestion suggestion = {.typed = name};
    for (point->row = map->rows; point->row < map->rows + map->row_count; point->row++) {
        const struct map_row *row = point->row;
        const enum similarity similarity =
            row_has_points(row) ? match(row, name, &point->element) : UNLIKE;
        if (similarity == SAME)
            return true;
        if (similarity == SAME_SHAPE)
            ranges = word_list(ranges, row_range_text(row).text);
        if (row->axis_count == 0 && row_has_points(row))
            suggestion_offer(&suggestion, row->around[0]);
    }
    if (ranges.text[0])
        return FAIL_INPUT(error, "no %.40s; %s has %s", name, map->name.text, ranges.text);
    return FAIL_INPUT(error, "no '%.40s' in the map of %s; %s", name, map->name.text,
                      suggestion_or(&suggestion, "'info' lists its names").text);
}

const struct map_row *map_row_holding(const struct device_map *map, enum row_content content)
{
    for (size_t i = 0; i < map->row_count; i++) {
        if (map->rows[i].content == content && !map->rows[i].is_ours)
            return &map->rows[i];
    }
    return NULL;
}

void map_add_row(struct device_map *map, const struct map_row *row)
{
    APPEND(map->rows, map->row_count, *row);
    if (row->is_alone || !row_has_points(row) || row->table == PLC_ENTRIES)
        return;
    for (struct point point = {row, 0}; point.element < row_size(row); point.element++) {
        const uint32_t first = point_address(point);
        const unsigned width = row->has_count || point_exists(point) ? row_width(row) : 0;
        for (uint32_t at = first; at < first + width; at++)
            map->readable[row->table][at / 8] |= (uint8_t)(1U << at % 8);
    }
}

bool map_spans(const struct device_map *map, uint8_t table, uint32_t first, uint32_t end)
{
    if (table == PLC_ENTRIES ||
        end - first > (plc_table_type(table) == PLC_BIT ? map->most_bits : map->most_registers))
        return false;
    while (first < end && map->readable[table][first / 8] >> first % 8 & 1)
        first++;
    return first == end;
}

void map_free(struct device_map *map)
{
    if (!map)
        return;
    text_free(&map->warnings);
    free(map->rows);
    free(map);
}
