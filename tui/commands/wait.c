/* Letting time pass: real time on a device, and scans in the simulator. */
#include "model/values/duration.h"
#include "model/values/value.h"
#include "tui/commands/handlers.h"

/* Between two looks at whether the user wants something else. */
#define SLICE_SCANS 1000ULL
#define SLICE_US (20ULL * US_PER_MS)

bool pass_time(struct call *call, uint64_t us)
{
    struct device *device = call->device;
    const struct console *console = &call->session->console;
    const uint64_t began_us = device_now_us(device);
    const uint64_t end_us = began_us + us;
    const uint64_t slice_us =
        device_is_simulator(device) ? SLICE_SCANS * device->cycle_us : SLICE_US;
    for (uint64_t now_us = began_us; now_us < end_us; now_us = device_now_us(device)) {
        /* The first slice always passes, so that single steps in a row all count. */
        if (now_us - began_us >= slice_us && console->is_awaited &&
            console->is_awaited(console->observer.context))
            return FAIL(call->error, ERROR_REFUSED, "the wait was cut short");
        device_wait_until(device, end_us - now_us < slice_us ? end_us : now_us + slice_us);
    }
    return true;
}

bool run_wait(struct call *call)
{
    struct text text = {0};
    struct duration duration;
    size_t next = 0;
    take_value(call, &next, true, &text);
    const bool valid = next < call->argument_count
                           ? FAIL_INPUT(call->error, "too many words; write 'wait DURATION'")
                           : duration_read(text.data, &duration, call->error);
    text_free(&text);
    return valid && pass_time(call, duration.us);
}

bool run_step(struct call *call)
{
    int64_t scans = 1;
    return (call->argument_count == 0 ||
            integer_read(argument(call, 0), 0, INT32_MAX, &scans, call->error)) &&
           pass_time(call, (uint64_t)scans * call->device->cycle_us);
}

bool run_power_cycle(struct call *call)
{
    device_power_cycle(call->device);
    return true;
}
