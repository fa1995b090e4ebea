/* What the shells' completion asks the tool. It reads files, and never opens a port. */
#ifndef TUI_COMPLETION_COMPLETE_H
#define TUI_COMPLETION_COMPLETE_H

#include "tui/session/options.h"

/* As a line among the candidates: the shell is to offer files too. */
#define OFFER_FILES ":files"

/* `words` follow the program's name, and the last is being typed. Adds a line for each candidate.
 */
void complete(const struct words *words, enum option_scope scope, struct text *candidates);

#endif
