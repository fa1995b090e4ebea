#include "tui/terminal/paragraphs.h"

#include <string.h>

#include "target_runtime/base/utf8.h"

#define MARGIN 1

/* Returns the size of the row that starts at `*text`, and moves that to the next row. */
static size_t take_row(const char **text)
{
    const char *start = *text;
    const size_t line_size = strcspn(start, "\n");
    struct plc_reader rest = plc_reader_of((const uint8_t *)start, line_size);
    size_t size = 0;
    size_t last_blank = 0;
    for (int cells = 0; rest.left > 0; size = line_size - rest.left) {
        const uint32_t character = plc_read_utf8(&rest);
        last_blank = character == ' ' ? size : last_blank;
        cells += (int)plc_cells_of(character);
        if (cells > terminal_columns() - 2 * MARGIN && size > 0) {
            size = last_blank > 0 ? last_blank : size;
            break;
        }
    }
    *text += size + (start[size] == '\n' || start[size] == ' ' ? 1 : 0);
    return size;
}

int paragraphs_height(const char *text)
{
    int height = 0;
    for (; *text; height++)
        take_row(&text);
    return height;
}

void paragraphs_draw(const char *text, enum style style, int row, int height, int skipped)
{
    for (int i = -skipped; i < height; i++) {
        const char *start = text;
        const size_t size = take_row(&text);
        if (i < 0)
            continue;
        struct pen pen = pen_at(row + i, MARGIN);
        terminal_clear_row(pen.row);
        pen_print(&pen, style, "%.*s", (int)size, start);
    }
}
