/* A mapped device: another maker's, reached by standard requests and the client's map. */
#ifndef PROTOCOL_DEVICE_MAPPED_H
#define PROTOCOL_DEVICE_MAPPED_H

#include "model/maps/map.h"
#include "protocol/services/clock.h"
#include "protocol/services/control.h"
#include "protocol/services/readings.h"

/* Its reading is the registers as they came, the first highest. */
struct plc_ref mapped_place(struct point point);

/*
 * As readings_fetch. With `absent`, what the device refuses is noted there, never asked for again
 * and dropped from `readings`; so is all that is left when the observer cancels.
 */
bool mapped_fetch(struct client *client, struct readings *readings, struct readings *absent,
                  struct error *error);
bool mapped_write(struct client *client, struct point point, uint32_t raw, struct error *error);

/* Where the map has no state, it only sees that the device answers. */
bool mapped_read_state(struct client *client, struct state *state, struct error *error);

bool mapped_read_clock(struct client *client, const struct map_row *row, struct device_clock *clock,
                       struct error *error);
bool mapped_set_clock(struct client *client, const struct map_row *row, uint32_t wall,
                      struct error *error);

#endif
