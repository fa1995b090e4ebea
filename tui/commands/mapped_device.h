/* The commands, on another maker's device. */
#ifndef TUI_COMMANDS_MAPPED_DEVICE_H
#define TUI_COMMANDS_MAPPED_DEVICE_H

#include "tui/commands/commands.h"

/* Refuses with the reason, before anything is sent. */
bool suits_map(const struct call *call, const struct command *command);
bool run_by_map(struct call *call, const struct command *command);

#endif
