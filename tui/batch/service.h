/* What plcterm-device needs to run unattended. */
#ifndef TUI_BATCH_SERVICE_H
#define TUI_BATCH_SERVICE_H

#include "model/support/error.h"
#include "target_runtime/ports/linux/pins.h"

/* systemd's notify protocol. Without a service manager these do nothing. */
void service_notify(const char *news);
/* Call it from the loop. `due_us` starts at 0. */
void service_feed_watchdog(uint64_t *due_us);

/*
 * The kernel leaves a pin as it was when its owner dies. So a second process shares the pins, and
 * switches the outputs off once this one is gone, be it by a crash or SIGKILL.
 */
struct guardian {
    int process, pipe_end;
};

bool guardian_start(struct guardian *guardian, const struct plc_pins *pins, struct error *error);
void guardian_end(const struct guardian *guardian);

#endif
