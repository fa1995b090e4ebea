/* A device's events in words. */
#ifndef TUI_COMMANDS_EVENTS_H
#define TUI_COMMANDS_EVENTS_H

#include "codec/image/device_program.h"
#include "protocol/services/events.h"

/* What the clock showed, or without one "power-up + 00:01:30". */
struct word event_time_text(const struct event *event);
/* `held` is the device's program, or NULL. It gives names to its own events. */
struct phrase event_text(const struct event *event, const struct unpacked *held);

#endif
