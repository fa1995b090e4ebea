/* The keys that work on all screens. */
#ifndef TUI_APP_KEYS_H
#define TUI_APP_KEYS_H

#include "tui/view/view.h"

extern const struct bindings global_bindings;

/* Every group of keys, for the help and the manual. False past the last. */
bool key_group_at(size_t index, const char **title, struct bindings *bindings);

void press_key(struct view *view, uint32_t key);

#endif
