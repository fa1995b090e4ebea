/* The signals that the Trend screen records. The Monitor calls them its watch list. */
#ifndef TUI_SCREENS_TREND_H
#define TUI_SCREENS_TREND_H

#include "tui/screens/trend_history.h"
#include "tui/view/view.h"

const struct history *watch_list(const struct view *view);
void toggle_trend(struct view *view, const char *name);

#endif
