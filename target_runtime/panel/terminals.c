#include "target_runtime/panel/terminals.h"

#include <string.h>

#include "target_runtime/image/terminal_numbers.h"
#include "target_runtime/panel/value_text.h"

#define BITS_IN_ROW 8U

/* An image that does not say is an xLogic's, and only its base unit has known names. */
struct plc_naming plc_naming_of(const struct plc_image *image, const struct plc_area *area)
{
    const struct plc_trait *trait = plc_find_trait(image, PLC_TRAIT_NAMING, area->address);
    struct plc_naming naming = {
        .count = area->count,
        .base_count = area->on_base_unit < area->count ? area->on_base_unit : area->count,
        .numbering = area->role == PLC_AREA_FLAGS ? PLC_FROM_ONE : PLC_MODULE_AND_DIGIT};
    if (trait)
        naming =
            (struct plc_naming){area->count,
                                trait->mode > 0 ? naming.base_count : area->count,
                                trait->value,
                                trait->pin,
                                trait->mode,
                                trait->spare,
                                PLC_HAS_LADDER && image->ladder ? plc_modules_of(image->ladder) : 0,
                                PLC_HAS_LADDER ? plc_first_index_of(image, area) : 0};
    return naming;
}

static void draw_name(const struct plc_area *area, const struct plc_terminal_number *number,
                      struct plc_pen *pen)
{
    for (unsigned i = 0; i < sizeof area->name && area->name[i]; i++)
        plc_pen_put(pen, (uint8_t)area->name[i]);
    plc_pen_text(pen, number->text);
}

void plc_draw_analog_terminal(const struct plc_engine *engine, const struct plc_area *area,
                              unsigned index, struct plc_pen *pen)
{
    const struct plc_naming naming = plc_naming_of(&engine->image, area);
    const struct plc_terminal_number number = plc_terminal_number(&naming, index);
    const struct plc_value_text spelled = plc_number_text(
        plc_load(engine->memory + plc_terminal_of(area, index).address, area->type), 1,
        plc_trait_value(&engine->image, PLC_TRAIT_DECIMALS, area->address) & PLC_DECIMALS_MAX);
    draw_name(area, &number, pen);
    plc_pen_right(pen, spelled.text, pen->column < PLC_COLUMNS ? PLC_COLUMNS - pen->column : 0);
}

/* A bit that is on shows its own last digit, as printed on the terminal. */
static void draw_bit(const struct plc_engine *engine, const struct plc_area *area, unsigned index,
                     const struct plc_terminal_number *number, struct plc_pen *pen)
{
    plc_pen_put(pen, engine->memory[area->address + index]
                         ? (uint8_t)number->text[strlen(number->text) - 1]
                         : '.');
}

void plc_draw_base_unit(const struct plc_engine *engine, const struct plc_area *area,
                        struct plc_grid *grid, unsigned row)
{
    if (!area)
        return;
    struct plc_pen pen = plc_pen_at(grid, row, 0);
    const struct plc_naming naming = plc_naming_of(&engine->image, area);
    plc_pen_put(&pen, (uint8_t)area->name[0]);
    plc_pen_put(&pen, ':');
    for (unsigned i = 0;
         i < area->on_base_unit && i < naming.base_count && pen.column < PLC_COLUMNS; i++) {
        const struct plc_terminal_number number = plc_terminal_number(&naming, i);
        draw_bit(engine, area, i, &number, &pen);
    }
}

/* A row ends with its module. One that starts in a gap is empty. */
static unsigned row_end(const struct plc_area *area, const struct plc_naming *naming,
                        unsigned start)
{
    const unsigned most = area->type == PLC_BIT ? BITS_IN_ROW : 1;
    unsigned end = start;
    for (; end - start < most; end++) {
        const struct plc_terminal_number number = plc_terminal_number(naming, end);
        if (!number.text[0] || (end > start && number.starts_module))
            break;
    }
    return end;
}

/* Where row `*row` starts. If there are fewer, it returns the area's end, and their count there. */
static unsigned find_row(const struct plc_area *area, const struct plc_naming *naming,
                         unsigned *row)
{
    /* Thousands of flags must not hold up the scan. */
    if (naming->module_stride == 0) {
        const unsigned each = area->type == PLC_BIT ? BITS_IN_ROW : 1;
        const unsigned rows = (naming->base_count + each - 1) / each;
        *row = *row < rows ? *row : rows;
        return *row < rows ? *row * each : area->count;
    }
    unsigned passed = 0;
    for (unsigned start = 0; start < area->count;) {
        const unsigned end = row_end(area, naming, start);
        if (end > start && passed++ == *row)
            return start;
        start = end > start ? end : start + 1;
    }
    *row = passed;
    return area->count;
}

unsigned plc_count_area_rows(const struct plc_engine *engine, const struct plc_area *area)
{
    const struct plc_naming naming = plc_naming_of(&engine->image, area);
    unsigned rows = UINT16_MAX;
    find_row(area, &naming, &rows);
    return rows;
}

void plc_draw_area(const struct plc_engine *engine, const struct plc_area *area, unsigned first_row,
                   struct plc_grid *grid)
{
    const struct plc_naming naming = plc_naming_of(&engine->image, area);
    unsigned start = find_row(area, &naming, &first_row);
    for (unsigned row = 0; row < PLC_ROWS && start < area->count;) {
        const unsigned end = row_end(area, &naming, start);
        struct plc_pen pen = plc_pen_at(grid, row, 0);
        if (end > start && area->type != PLC_BIT)
            plc_draw_analog_terminal(engine, area, start, &pen);
        for (unsigned index = start; index < end && area->type == PLC_BIT; index++) {
            const struct plc_terminal_number number = plc_terminal_number(&naming, index);
            if (index == start)
                draw_name(area, &number, &pen);
            pen.column = PLC_COLUMNS - BITS_IN_ROW + index - start;
            draw_bit(engine, area, index, &number, &pen);
        }
        row += end > start ? 1 : 0;
        start = end > start ? end : start + 1;
    }
}
