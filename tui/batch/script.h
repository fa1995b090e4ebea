/* Commands from standard input, one a line. */
#ifndef TUI_BATCH_SCRIPT_H
#define TUI_BATCH_SCRIPT_H

#include <stdio.h>

#include "tui/session/session.h"

/* Each line runs as it arrives, so another program can drive this one. Stops at the first failure.
 */
bool run_script(struct session *session, FILE *stream, struct error *error);

/* One that is kept, to be run more than once. Starts as all zeros. */
struct script {
    struct words *lines;
    size_t count;
};

/* Reads all of standard input, and checks each line as far as it can without a device. */
bool script_read(struct session *session, struct script *script, struct error *error);
bool script_run(struct session *session, const struct script *script, struct error *error);
void script_free(struct script *script);

#endif
