/* The screens, and the keys that work on all of them. */
#ifndef TUI_APP_KEYS_H
#define TUI_APP_KEYS_H

#include "tui/view/view.h"

extern const struct bindings global_bindings;

/* NULL past the last. */
const struct screen *screen_at(size_t index);
/* False for those that need more than a Modbus map gives. */
bool screen_is_open(const struct view *view, const struct screen *screen);

/* Every group of keys, for the help and the manual. False past the last. */
bool key_group_at(size_t index, const char **title, struct bindings *bindings);

void press_key(struct view *view, uint32_t key);

#endif
