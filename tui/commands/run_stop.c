/* RUN and STOP. */
#include "tui/commands/handlers.h"

bool run_run(struct call *call)
{
    const struct state *state = &call->device->state;
    if (!state->has_program)
        return REFUSE(call->error, PLC_NO_PROGRAM);
    if (!send_command(&call->device->client, PLC_SERVICE_RUN, call->error))
        return false;
    confirm(call, "the device is in RUN");
    warn_of_unset_clock(call);
    if (state->force_count > 0)
        warn(call, "warning: it runs with %s; 'unforce all' ends that",
             count_of(state->force_count, "force").text);
    return true;
}

bool run_stop(struct call *call)
{
    const bool was_sent = call_require(call, NEEDS_LINK) &&
                          send_command(&call->device->client, PLC_SERVICE_STOP, call->error);
    if (!was_sent && call->error->kind == ERROR_LINK)
        return FAIL_ABOUT(call->error, "the stop is not confirmed, and the machine may be running");
    const uint8_t status = !was_sent && call->device ? call->device->client.last_status : PLC_OK;
    if (status == PLC_FLASH_FAILED || status == PLC_STORE_FULL || status == PLC_STORE_NEWER)
        return FAIL_ABOUT(call->error,
                          "the device has stopped, but may run again after a power cut");
    if (!was_sent && call->device && !call->options->rules.read_only)
        return FAIL_ABOUT(call->error, "the device has not stopped");
    if (!was_sent)
        return false;
    confirm(call, "the device is in STOP; its outputs are off");
    return true;
}
