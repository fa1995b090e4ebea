/* The 4x16 display as cells, and a pen that cannot write outside them. */
#ifndef PLC_PANEL_GRID_H
#define PLC_PANEL_GRID_H

#include "target_runtime/base/bytes.h"

#define PLC_ROWS 4U
#define PLC_COLUMNS 16U

/* The cell to the right of a wide character. */
#define PLC_CELL_COVERED 0U

struct plc_grid {
    uint16_t cells[PLC_ROWS][PLC_COLUMNS]; /* Unicode; a display driver maps what it can */
    bool has_cursor;
    uint8_t cursor_row, cursor_column;
};

struct plc_pen {
    uint16_t *row;
    unsigned column;
};

void plc_grid_clear(struct plc_grid *grid);

static inline struct plc_pen plc_pen_at(struct plc_grid *grid, unsigned row, unsigned column)
{
    return (struct plc_pen){grid->cells[row], column};
}

void plc_pen_put(struct plc_pen *pen, uint32_t character);
void plc_pen_utf8(struct plc_pen *pen, struct plc_reader text);
void plc_pen_text(struct plc_pen *pen, const char *text);

/* Writes a row from its first column, and returns the pen at its end. */
struct plc_pen plc_grid_row(struct plc_grid *grid, unsigned row, const char *text);

#endif
