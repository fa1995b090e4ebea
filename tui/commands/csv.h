/* Rows of comma-separated values. */
#ifndef TUI_COMMANDS_CSV_H
#define TUI_COMMANDS_CSV_H

#include "model/support/text.h"

struct csv_row {
    struct text text;
    char separator;
    bool has_cells;
};

void csv_add_number(struct csv_row *row, const char *number);
/* A text that a spreadsheet would take for a formula gets a ' before it. */
void csv_add_text(struct csv_row *row, const char *text);

#endif
