#include "protocol/device/why.h"

#include "model/program/device_views.h"
#include "model/program/variables.h"
#include "protocol/device/live_values.h"
#include "protocol/device/values.h"

struct known_values {
    const struct device_program *program;
    struct forces forces;
    struct readings known, missing;
};

static bool value_of_signal(void *context, const struct signal *signal, struct value *value)
{
    struct known_values *known_values = context;
    const bool is_known = live_value(&known_values->known, known_values->program, signal, value);
    struct signal settled = *signal;
    const struct signal index = index_register_of(signal);
    /* An index that has been read, and leaves its device, has nothing more to give. */
    const bool is_lost =
        !live_resolve_index(&known_values->known, known_values->program, &settled) &&
        live_value(&known_values->known, known_values->program, &index, &(struct value){0});
    if (!is_known && !is_lost)
        live_want(&known_values->missing, known_values->program, &settled);
    return is_known;
}

static bool is_forced(void *context, const struct signal *terminal)
{
    const struct known_values *known_values = context;
    return force_at(&known_values->forces,
                    symbols_locate(&known_values->program->symbols, terminal));
}

/* Each round reads all again, so that the last sees the values of one moment where a frame holds
 * them. */
bool device_why(struct device *device, const struct signal *signal, struct reasons *reasons,
                struct error *error)
{
    struct known_values known_values = {.program = device->program};
    const struct live_values live = {&known_values, value_of_signal, is_forced,
                                     device->state.is_running, device->state.lacks_time};
    /* Reading it first tells why, where the device has no variable memory. */
    bool is_read = (!signal_is_variable(signal) ||
                    device_read_value(device, signal, &(struct value){0}, error)) &&
                   device_read_forces(device, &known_values.forces, error);
    while (is_read) {
        *reasons = why(program_of(device->program), signal, &live);
        if (known_values.missing.count == 0)
            break;
        reasons_free(reasons);
        for (size_t i = 0; i < known_values.missing.count; i++)
            readings_want(&known_values.known, known_values.missing.items[i].ref);
        readings_free(&known_values.missing);
        is_read = readings_fetch(&known_values.known, &device->client, error);
    }
    readings_free(&known_values.known);
    return is_read;
}
