#include "protocol/device/why.h"

#include "model/program/device_views.h"
#include "model/program/variables.h"
#include "protocol/device/live_values.h"
#include "protocol/device/values.h"

struct live_trace {
    const struct device_program *program;
    struct forces forces;
    struct readings known, missing;
};

static bool value_of_signal(void *context, const struct signal *signal, struct value *value)
{
    struct live_trace *trace = context;
    const bool is_known = live_value(&trace->known, trace->program, signal, value);
    struct signal settled = *signal;
    const struct signal index = index_register_of(signal);
    /* An index that has been read, and leaves its device, has nothing more to give. */
    const bool is_lost = !live_resolve_index(&trace->known, trace->program, &settled) &&
                         live_value(&trace->known, trace->program, &index, &(struct value){0});
    if (!is_known && !is_lost)
        live_want(&trace->missing, trace->program, &settled);
    return is_known;
}

static bool is_forced(void *context, const struct signal *terminal)
{
    const struct live_trace *trace = context;
    return force_at(&trace->forces, symbols_locate(&trace->program->symbols, terminal));
}

/* Each round reads all again, so that the last sees the values of one moment where a frame holds
 * them. */
bool device_why(struct device *device, const struct signal *signal, struct reasons *reasons,
                struct error *error)
{
    struct live_trace trace = {.program = device->program};
    const struct live_values live = {&trace, value_of_signal, is_forced, device->state.is_running,
                                     device->state.lacks_time};
    /* Reading it first tells why, where the device has no variable memory. */
    bool is_read = (!signal_is_variable(signal) ||
                    device_read_value(device, signal, &(struct value){0}, error)) &&
                   device_read_forces(device, &trace.forces, error);
    while (is_read) {
        *reasons = why(program_of(device->program), signal, &live);
        if (trace.missing.count == 0)
            break;
        reasons_free(reasons);
        for (size_t i = 0; i < trace.missing.count; i++)
            readings_want(&trace.known, trace.missing.items[i].ref);
        readings_free(&trace.missing);
        is_read = readings_fetch(&trace.known, &device->client, error);
    }
    readings_free(&trace.known);
    return is_read;
}
