/* A message as the panel will show it, drawn by the runtime's own code from live values. */
#ifndef TUI_SCREENS_MESSAGE_PREVIEW_H
#define TUI_SCREENS_MESSAGE_PREVIEW_H

#include "tui/view/view.h"

/* The four rows round `line`, a field of a message. Unless `draft` is NULL, the line reads so. */
struct display preview_of(struct view *view, const struct signal *line, const char *draft);

#endif
