/* An area's terminals on the display, by their names: a row for each value, or for eight bits. */
#ifndef PLC_PANEL_TERMINALS_H
#define PLC_PANEL_TERMINALS_H

#include "target_runtime/engine/engine.h"
#include "target_runtime/image/terminal_numbers.h"
#include "target_runtime/panel/grid.h"

/* Its name, and its value at the right edge. */
void plc_draw_analog_terminal(const struct plc_engine *engine, const struct plc_area *area,
                              unsigned index, struct plc_pen *pen);

/* "I:1.3.....": those of the base unit. */
void plc_draw_base_unit(const struct plc_engine *engine, const struct plc_area *area,
                        struct plc_grid *grid, unsigned row);

unsigned plc_count_area_rows(const struct plc_engine *engine, const struct plc_area *area);
void plc_draw_area(const struct plc_engine *engine, const struct plc_area *area, unsigned first_row,
                   struct plc_grid *grid);

struct plc_naming plc_naming_of(const struct plc_image *image, const struct plc_area *area);

#endif
