/* Tracing a signal back to what holds it in its state. */
#include "model/analysis/why.h"
#include "model/program/variables.h"

#include "model/program/device_views.h"
#include "protocol/device/live_values.h"
#include "tui/commands/handlers.h"

struct evidence {
    const struct unpacked *program;
    struct forces forces;
    struct readings known, missing;
};

static bool value_of_signal(void *context, const struct signal *signal, struct value *value)
{
    struct evidence *evidence = context;
    const bool is_known = live_value(&evidence->known, evidence->program, signal, value);
    struct signal settled = *signal;
    const struct signal index = index_register_of(signal);
    /* An index that has been read, and leaves its device, has nothing more to give. */
    const bool is_lost =
        !live_settle(&evidence->known, evidence->program, &settled) &&
        live_value(&evidence->known, evidence->program, &index, &(struct value){0});
    if (!is_known && !is_lost)
        live_want(&evidence->missing, evidence->program, &settled);
    return is_known;
}

static bool is_forced(void *context, const struct signal *terminal)
{
    const struct evidence *evidence = context;
    return force_at(&evidence->forces, symbols_locate(&evidence->program->symbols, terminal));
}

/* Each round reads all again, so that the last sees the values of one moment where a frame holds
 * them. */
static bool trace(struct call *call, const struct signal *signal, struct reasons *reasons)
{
    struct device *device = call->device;
    struct evidence evidence = {.program = device->program};
    const struct witness witness = {&evidence, value_of_signal, is_forced, device->state.is_running,
                                    device->state.lacks_time};
    bool is_read = device_read_forces(device, &evidence.forces, call->error);
    while (is_read) {
        *reasons = why(call->program, signal, &witness);
        if (evidence.missing.count == 0)
            break;
        reasons_free(reasons);
        for (size_t i = 0; i < evidence.missing.count; i++)
            readings_want(&evidence.known, evidence.missing.items[i].ref);
        readings_free(&evidence.missing);
        is_read = readings_fetch(&evidence.known, &device->client, call->error);
    }
    readings_free(&evidence.known);
    return is_read;
}

bool run_why(struct call *call)
{
    enum {
        INDENT_MAX = 12
    };
    struct signal signal;
    struct reasons reasons;
    if (!signal_read(call->program, argument(call, 0), &signal, call->error))
        return false;
    if (signal.kind <= SIGNAL_NUMBER || signal_is_text(&signal))
        return FAIL_INPUT(call->error,
                          "%s never changes by itself; name a terminal, a flag or a block",
                          argument(call, 0));
    /* Reading it first tells why, where the device has no variable memory. */
    if ((signal_is_variable(&signal) && !fetch_value(call, &signal, &(struct value){0})) ||
        !trace(call, &signal, &reasons))
        return false;

    json_t *list = put_array(call->json, "reasons");
    for (const struct reason *reason = reasons.items; reason < reasons.items + reasons.count;
         reason++) {
        json_t *json = append_object(list);
        say(call, "%*s%s", 2 * (int)(reason->depth < INDENT_MAX ? reason->depth : INDENT_MAX), "",
            reason->text);
        put_string(json, "signal", signal_text(&reason->signal).text);
        put_integer(json, "depth", reason->depth);
        put_string(json, "text", reason->text);
    }
    put_boolean(call->json, "complete", !reasons.is_cut);
    if (reasons.is_cut)
        say(call, "There is more; ask about one of the signals above.");
    reasons_free(&reasons);
    return true;
}
