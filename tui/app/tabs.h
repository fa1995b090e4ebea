/* The table of screens, and going from one to another. */
#ifndef TUI_APP_TABS_H
#define TUI_APP_TABS_H

#include "tui/view/view.h"

/* Up to a NULL. Those that own a tab come first. */
extern const struct screen *const all_screens[];

/* NULL past the last. */
const struct screen *screen_at(size_t index);

/* Whether it has a tab of its own, which this device allows. */
bool shows_tab(const struct view *view, const struct screen *screen);

/* Lets the screen on show choose what stands on its tab. */
void choose_screen(struct view *view);

/* Bindings' actions. The first does nothing unless the key is a tab's digit. */
void go_to_tab(struct view *view, uint32_t key);
void next_tab(struct view *view, uint32_t key);

#endif
