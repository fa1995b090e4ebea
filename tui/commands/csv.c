#include "tui/commands/csv.h"

#include <string.h>

void csv_add_number(struct csv_row *row, const char *number)
{
    text_print(&row->text, "%.*s%s", row->has_cells ? 1 : 0, &row->separator, number);
    row->has_cells = true;
}

void csv_add_text(struct csv_row *row, const char *text)
{
    const char first = text[strspn(text, BLANKS)];
    const char *quote = strchr(text, row->separator) || strpbrk(text, "\",;\n") ? "\"" : "";
    csv_add_number(row, quote);
    text_print(&row->text, "%s", first && strchr("=+-@", first) ? "'" : "");
    for (; *text; text++)
        text_print(&row->text, "%s%c", *text == '"' ? "\"" : "", *text);
    text_print(&row->text, "%s", quote);
}
