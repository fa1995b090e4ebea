/* What the Trend screen does while others are on show. */
#ifndef TUI_SCREENS_TREND_H
#define TUI_SCREENS_TREND_H

#include "tui/view/view.h"

/* With every frame. */
void record_trend(struct view *view);
void toggle_trend(struct view *view, const char *name);

#endif
