/* The screens that show a device. Each has a file of its own. */
#ifndef TUI_SCREENS_SCREENS_H
#define TUI_SCREENS_SCREENS_H

#include "tui/view/view.h"

extern const struct screen panel_screen, monitor_screen, program_screen, parameters_screen,
    messages_screen, trend_screen, device_screen;

/* It stands on the Program screen's tab, if the program has a ladder. */
extern const struct screen ladder_screen;
const struct screen *choose_ladder_or_blocks(const struct view *view);
/* A binding's action: from one of those two to the other. */
void switch_language(struct view *view, uint32_t key);

#endif
