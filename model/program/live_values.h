/* A device's values and forces, for the code that explains or draws its program. */
#ifndef MODEL_PROGRAM_LIVE_VALUES_H
#define MODEL_PROGRAM_LIVE_VALUES_H

#include "model/program/signal.h"

struct live_values {
    void *context;
    /* False if it has not been read. The result is then incomplete, and is to be made again. */
    bool (*value)(void *context, const struct signal *signal, struct value *value);
    bool (*is_forced)(void *context, const struct signal *terminal);
    bool is_running, lacks_time;
};

/* 0 until it has been read. */
static inline int64_t live_number(const struct live_values *live, const struct signal *signal)
{
    struct value value = {0};
    return live->value(live->context, signal, &value) ? value.number : 0;
}

#endif
