/* The device's record of events. */
#include "protocol/device/event_text.h"
#include "tui/commands/handlers.h"

bool run_events(struct call *call)
{
    struct device *device = call->device;
    struct events events = {0};
    const struct device_program *held = NULL;
    if (!read_events(&device->client, &events, EVENTS_MAX, call->error) ||
        !device_try_program(device, &held, call->error))
        return false;

    json_t *list = put_array(call->json, "events");
    for (const struct event *event = events.items; event < events.items + events.count; event++) {
        const bool is_undated = event->is.flags & PLC_EVENT_IS_UNDATED;
        const struct word time = event_time_text(event);
        const struct phrase text = event_text(event, held);
        json_t *json = append_object(list);
        say(call, "%s  %s", time.text, text.text);
        put_integer(json, "number", event->number);
        put_string(json, "time", is_undated ? NULL : time.text);
        if (is_undated)
            put_integer(json, "seconds_since_power_up", event->is.time);
        put_string(json, "kind", event_kind_name(event->kind));
        put_string(json, "text", text.text);
    }
    if (events.count == 0)
        confirm(call, "the device has recorded no events");
    return true;
}
