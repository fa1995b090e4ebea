/* Reading values by name. */
#include "model/support/memory.h"
#include "protocol/device/live_values.h"
#include "tui/commands/handlers.h"

static void report_value(const struct call *call, const char *name, const struct signal *signal,
                         const struct readings *readings)
{
    const struct plc_field *field = signal_field(signal);
    if (plc_is_text(field)) {
        say(call, "%s=%s", name, line_text(signal->block, signal->index));
        put_string(call->json, name, line_text(signal->block, signal->index));
        return;
    }
    struct value value;
    live_value(readings, call->device->program, signal, &value);
    say(call, "%s=%s", name, value_text(field, value).text);
    put_value(call->json, name, field, value);
}

bool run_get(struct call *call)
{
    struct signal *signals = allocate(call->argument_count, sizeof *signals);
    struct readings readings = {0};
    bool done = true;
    for (size_t i = 0; done && i < call->argument_count; i++)
        done = signal_read(call->program, argument(call, i), &signals[i], call->error);
    done = done && live_fetch(&readings, call->device->program, signals, call->argument_count,
                              &call->device->client, call->error);
    for (size_t i = 0; done && i < call->argument_count; i++)
        report_value(call, argument(call, i), &signals[i], &readings);
    readings_free(&readings);
    free(signals);
    return done;
}
