/* What the Device screen does while others are on show. */
#ifndef TUI_SCREENS_DEVICE_H
#define TUI_SCREENS_DEVICE_H

#include "tui/view/view.h"

/* Notes how the device has changed since the last call. */
void record_events(struct view *view);

#endif
