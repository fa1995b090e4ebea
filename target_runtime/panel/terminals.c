#include "target_runtime/panel/terminals.h"

#include <string.h>

#include "target_runtime/image/naming.h"
#include "target_runtime/panel/figures.h"

#define BITS_IN_ROW 8U

/* An image that does not say is an xLogic's, and only its base unit has known names. */
static struct plc_naming naming_of(const struct plc_image *image, const struct plc_area *area)
{
    const struct plc_trait *trait = plc_find_trait(image, PLC_TRAIT_NAMING, area->address);
    struct plc_naming naming = {
        .count = area->count,
        .base_count = area->on_base_unit < area->count ? area->on_base_unit : area->count,
        .numbering = area->role == PLC_AREA_FLAGS ? PLC_FROM_ONE : PLC_MODULE_AND_DIGIT};
    if (trait)
        naming =
            (struct plc_naming){area->count,  trait->mode > 0 ? naming.base_count : area->count,
                                trait->value, trait->pin,
                                trait->mode,  trait->spare};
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
    const struct plc_naming naming = naming_of(&engine->image, area);
    const struct plc_terminal_number number = plc_terminal_number(&naming, index);
    const struct plc_figure figure = plc_number_figure(
        plc_load(engine->memory + plc_terminal_of(area, index).address, area->type), 1,
        plc_trait_value(&engine->image, PLC_TRAIT_DECIMALS, area->address) & PLC_DECIMALS_MAX);
    draw_name(area, &number, pen);
    plc_pen_right(pen, figure.text, pen->column < PLC_COLUMNS ? PLC_COLUMNS - pen->column : 0);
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
                        struct plc_pen pen)
{
    if (!area)
        return;
    const struct plc_naming naming = naming_of(&engine->image, area);
    plc_pen_put(&pen, (uint8_t)area->name[0]);
    plc_pen_put(&pen, ':');
    for (unsigned i = 0;
         i < area->on_base_unit && i < naming.base_count && pen.column < PLC_COLUMNS; i++) {
        const struct plc_terminal_number number = plc_terminal_number(&naming, i);
        draw_bit(engine, area, i, &number, &pen);
    }
}

unsigned plc_draw_area(const struct plc_engine *engine, const struct plc_area *area,
                       unsigned first_row, struct plc_grid *grid)
{
    const struct plc_naming naming = naming_of(&engine->image, area);
    struct plc_pen pen = plc_dry_pen();
    unsigned rows = 0;
    for (unsigned index = 0, in_row = 0;
         index < area->count && (!grid || rows <= first_row + PLC_ROWS); index++) {
        const struct plc_terminal_number number = plc_terminal_number(&naming, index);
        if (!number.text[0])
            continue;
        in_row = number.starts_module || area->type != PLC_BIT ? 0 : (in_row + 1) % BITS_IN_ROW;
        rows += in_row == 0 ? 1 : 0;
        if (!grid || rows - 1 - first_row >= PLC_ROWS)
            continue;
        if (in_row == 0)
            pen = plc_pen_at(grid, rows - 1 - first_row, 0);
        if (area->type != PLC_BIT) {
            plc_draw_analog_terminal(engine, area, index, &pen);
            continue;
        }
        if (in_row == 0)
            draw_name(area, &number, &pen);
        pen.column = PLC_COLUMNS - BITS_IN_ROW + in_row;
        draw_bit(engine, area, index, &number, &pen);
    }
    return rows;
}
