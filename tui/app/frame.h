/* What surrounds every screen: the device's state, the tabs and the bars of keys. */
#ifndef TUI_APP_FRAME_H
#define TUI_APP_FRAME_H

#include "tui/view/view.h"

/* Draws all of it, and the screen inside. */
void draw_frame(struct view *view);

#endif
