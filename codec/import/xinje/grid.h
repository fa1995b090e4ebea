/* A ladder as the editor draws it: cells in rows and columns, with the rail left of column 0. */
#ifndef CODEC_IMPORT_XINJE_GRID_H
#define CODEC_IMPORT_XINJE_GRID_H

#include "codec/import/xinje/stored_instruction.h"

/* The editor has 12. */
#define COLUMNS_MAX 32U

enum cell_kind {
    CELL_EMPTY, /* but for the lines at its left edge */
    CELL_WIRE,
    CELL_CONTACT,
    CELL_SECOND_HALF, /* of a comparison */
    CELL_OUTPUT,
    CELL_COMMENT,
    CELL_UNKNOWN,
};

struct grid_cell {
    uint32_t row; /* from 1, as people count them */
    uint8_t column;
    uint8_t kind;
    uint8_t symbol;                               /* the editor's number for what it draws */
    bool goes_up, goes_down;                      /* a line at its left edge */
    struct stored_instruction stored_instruction; /* `text` is NULL for what is only lines */
};

/* A whole ladder, or some rows of it. */
struct grid {
    struct grid_cell *cells; /* by row, then by column */
    size_t count;
};

/* Reads a LadNodes, in XDPPro's form or XCPPro's. The grid must be freed even if this fails. */
bool grid_read(const struct xml *nodes, struct attachments *attachments, struct grid *grid,
               struct error *error);
void grid_free(struct grid *grid);

#endif
