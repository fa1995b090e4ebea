/* The first screen when the command line names no device: the ports found, and the simulator. */
#ifndef TUI_APP_START_H
#define TUI_APP_START_H

#include "tui/session/session.h"

/*
 * Connects the session to what the user picks, or returns false if they quit. A simulated file's
 * name goes to `file`.
 */
bool choose_device(struct session *session, struct text *file);

#endif
