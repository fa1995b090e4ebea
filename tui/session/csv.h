/* Rows of comma-separated values. */
#ifndef TUI_SESSION_CSV_H
#define TUI_SESSION_CSV_H

#include "tui/session/call.h"

struct csv_row {
    struct text text;
    char separator;
    bool has_cells;
};

void csv_add_number(struct csv_row *row, const char *number);
/* A text that a spreadsheet would take for a formula gets a ' before it. */
void csv_add_text(struct csv_row *row, const char *text);

/* An integer whose last digits are decimals. */
struct word fixed_text(int64_t value, unsigned decimals);

/* Leaves the row empty for the next. */
void csv_print(const struct call *call, struct csv_row *row);

#endif
