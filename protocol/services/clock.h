/* A device's clock and its summer-time rule. */
#ifndef PROTOCOL_SERVICES_CLOCK_H
#define PROTOCOL_SERVICES_CLOCK_H

#include "protocol/services/request.h"
#include "target_runtime/base/calendar.h"

struct device_clock {
    bool is_set, is_in_summer;
    uint32_t wall;
    struct plc_summer_rule rule;
};

bool read_clock(struct client *client, struct device_clock *clock, struct error *error);
bool send_time(struct client *client, uint32_t wall, struct error *error);
bool send_summer_rule(struct client *client, const struct plc_summer_rule *rule,
                      struct error *error);

/* This computer's local time, to the nearest second. False outside the clock's years. */
bool local_time_now(uint32_t *wall, struct error *error);

#endif
