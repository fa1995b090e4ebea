/* The screens' main loop. */
#ifndef TUI_APP_APP_H
#define TUI_APP_APP_H

#include "tui/session/session.h"

/* Offers a choice of devices if the session has none. `file`, or NULL, is the one being worked on.
 */
bool run_screens(struct session *session, const char *file, struct error *error);

#endif
