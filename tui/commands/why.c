/* Tracing a signal back to what holds it in its state. */
#include "protocol/device/why.h"
#include "tui/commands/handlers.h"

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
    if (!device_why(call->device, &signal, &reasons, call->error))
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
