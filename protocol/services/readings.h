/* Values from a device's memory, read in as few frames as they fit. */
#ifndef PROTOCOL_SERVICES_READINGS_H
#define PROTOCOL_SERVICES_READINGS_H

#include "protocol/services/request.h"
#include "target_runtime/base/value.h"

struct reading {
    struct plc_ref ref;
    int64_t value;
};

struct readings {
    struct reading *items;
    size_t count;
};

void readings_want(struct readings *readings, struct plc_ref ref);
/* Fills in every value, and sorts the items. Those in one frame are from the same scan. */
bool readings_fetch(struct readings *readings, struct client *client, struct error *error);
void readings_sort(struct readings *readings);
/* After a fetch or a sort. NULL if it was not wanted. */
const int64_t *readings_find(const struct readings *readings, struct plc_ref ref);

/* Adds the values of `older` that `wanted` still has and `readings` lacks. */
void readings_fill_in(struct readings *readings, const struct readings *older,
                      const struct readings *wanted);

struct readings readings_copy(const struct readings *readings);
void readings_free(struct readings *readings);

#endif
