/* The device's clock. */
#include <stdlib.h>

#include "model/values/calendar.h"
#include "protocol/services/clock.h"
#include "tui/commands/handlers.h"

#define NOT_SET                                                                                    \
    "the device's clock is not set, so its clock switches are off; set it with 'clock now'"

static char *joined_arguments(const struct call *call, size_t first)
{
    struct text text = {0};
    for (size_t i = first; i < call->argument_count; i++)
        text_print(&text, "%s%s", i > first ? " " : "", argument(call, i));
    return text_take(&text);
}

void put_clock(json_t *object, const struct device_clock *clock)
{
    put_string(object, "clock", clock->is_set ? moment_text(clock->wall).text : NULL);
    put_string(object, "summer_rule", summer_rule_text(&clock->rule).text);
    put_boolean(object, "summer_time", clock->is_set && clock->is_in_summer);
}

static bool show_clock(struct call *call, bool wants_rule)
{
    struct device_clock clock;
    if (!call_require(call, NEEDS_LINK) || !read_clock(&call->device->client, &clock, call->error))
        return false;
    put_clock(call->json, &clock);
    if (!wants_rule && !clock.is_set)
        return FAIL(call->error, ERROR_REFUSED, NOT_SET);
    say(call, "%s", wants_rule ? summer_rule_text(&clock.rule).text : moment_text(clock.wall).text);
    return true;
}

/* Reads it back, since the hour that spring skips becomes the next. */
static bool confirm_clock(struct call *call)
{
    struct device_clock clock;
    if (!read_clock(&call->device->client, &clock, call->error))
        return false;
    if (call->options->rules.dry_run)
        warn(call, "dry run: clock changed nothing");
    confirm(call, "the clock %s %s; the summer-time rule is %s", clock.is_set ? "shows" : "is",
            clock.is_set ? moment_text(clock.wall).text : "not set",
            summer_rule_text(&clock.rule).text);
    return true;
}

static bool set_rule(struct call *call, const char *text)
{
    struct plc_summer_rule rule;
    return summer_rule_read(text, &rule, call->error) && call_require(call, NEEDS_LINK) &&
           send_summer_rule(&call->device->client, &rule, call->error);
}

static bool set_time(struct call *call, const char *text)
{
    const bool is_now = same_name(text, "now");
    uint32_t wall = 0;
    /* The time is taken once the port is open, which can be slow. */
    return (is_now || moment_read(text, &wall, call->error)) && call_require(call, NEEDS_LINK) &&
           (!is_now || local_time_now(&wall, call->error)) &&
           send_time(&call->device->client, wall, call->error);
}

bool run_clock(struct call *call)
{
    const bool is_about_rule = call->argument_count > 0 && same_name(argument(call, 0), "summer");
    const size_t first = is_about_rule ? 1 : 0;
    if (call->argument_count == first)
        return show_clock(call, is_about_rule);
    char *text = joined_arguments(call, first);
    const bool done =
        (is_about_rule ? set_rule(call, text) : set_time(call, text)) && confirm_clock(call);
    free(text);
    return done;
}

void warn_of_unset_clock(const struct call *call)
{
    if (call->device->state.lacks_time)
        warn(call, "warning: " NOT_SET);
}
