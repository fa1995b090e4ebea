/* Commands from standard input, one a line. */
#ifndef TUI_BATCH_SCRIPT_H
#define TUI_BATCH_SCRIPT_H

#include "tui/commands/session.h"

/* Each line runs as it arrives, so another program can drive this one. Stops at the first failure.
 */
bool run_script(struct session *session, struct error *error);

#endif
