/* Text that is wrapped to the terminal's width. */
#ifndef TUI_TERMINAL_PARAGRAPHS_H
#define TUI_TERMINAL_PARAGRAPHS_H

#include "tui/terminal/terminal.h"

int paragraphs_height(const char *text);

/* Clears and fills `height` rows from `row` on, leaving out the first `skipped` rows of the text.
 */
void paragraphs_draw(const char *text, enum style style, int row, int height, int skipped);

#endif
