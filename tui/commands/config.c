/* 'config': a device's own settings, and following it to new ones of its line. */
#include <string.h>

#include "model/values/duration.h"
#include "protocol/links/clock.h"
#include "protocol/services/settings.h"
#include "target_runtime/modbus/tcp.h"
#include "target_runtime/panel/menu_texts.h"
#include "tui/commands/handlers.h"

/* What the user has asked for, laid over what the device has. */
struct wanted {
    struct device_setup was;
    unsigned line;
    struct options link; /* only its unit and its line, so that they read as the options do */
    struct plc_display_setting display;
    struct plc_access_setting access;
    bool sets_unit, sets_baud, sets_framing, sets_ascii;
};

static uint8_t unit_in(const struct device_setup *setup, const struct route *route)
{
    if (setup->unit > 0)
        return setup->unit;
    return setup->defaults[0].unit > 0 ? setup->defaults[0].unit : route->unit;
}

/* Only the port knows its own framing, but on our line it must be ours. Otherwise it is 0. */
static struct plc_line_settings line_in(const struct device_setup *setup, unsigned index,
                                        const struct route *route)
{
    const struct plc_line_setting *stored = &setup->lines[index];
    struct plc_line_settings line = {.baud =
                                         stored->baud ? stored->baud : setup->defaults[index].baud,
                                     .parity = stored->parity,
                                     .stop_bits = stored->stop_bits,
                                     .is_ascii = stored->is_ascii};
    if (!line.parity && index == setup->own_line && route->medium == MEDIUM_SERIAL) {
        line.parity = route->line.parity;
        line.stop_bits = route->line.stop_bits;
    }
    return line;
}

static void show_line(const struct call *call, const struct device_setup *setup, unsigned index,
                      json_t *json)
{
    const struct plc_line_settings line = line_in(setup, index, &call->session->route);
    const struct word framing =
        line.parity ? word_of("parity %s, stopbits %u", parity_name(line.parity), line.stop_bits)
                    : word_of("the port's own parity and stopbits");
    say(call, "line %u:         baud %u, %s, ascii %s%s", index, line.baud, framing.text,
        line.is_ascii ? "on" : "off", index == setup->own_line ? " (this one)" : "");
    put_integer(json, "line", index);
    put_integer(json, "baud", line.baud);
    put_string(json, "parity", line.parity ? parity_name(line.parity) : NULL);
    json_object_set_new(json, "stopbits", line.parity ? json_integer(line.stop_bits) : json_null());
    put_boolean(json, "ascii", line.is_ascii);
    put_boolean(json, "in_use", index == setup->own_line);
}

static void show(const struct call *call, const struct device_setup *setup)
{
    const char *language = plc_language_name(setup->display.language);
    const uint8_t unit = unit_in(setup, &call->session->route);
    json_t *lines = put_array(call->json, "lines");
    say(call, "unit:           %u", unit);
    for (unsigned index = 0; index < PLC_LINES; index++) {
        if (setup->defaults[index].baud > 0)
            show_line(call, setup, index, append_object(lines));
    }
    say(call, "modbus-writes:  %s", setup->access.refuses_plain_writes ? "off" : "on");
    say(call, "language:       %s", language ? language : "?");
    say(call, "backlight:      %s", setup->display.stays_lit ? "always" : "auto");
    say(call, "contrast:       %u", plc_contrast_of(setup->display.contrast));
    put_integer(call->json, "unit", unit);
    put_boolean(call->json, "modbus_writes", !setup->access.refuses_plain_writes);
    put_string(call->json, "language", language);
    put_string(call->json, "backlight", setup->display.stays_lit ? "always" : "auto");
    put_integer(call->json, "contrast", plc_contrast_of(setup->display.contrast));
}

static bool read_as_option(struct wanted *wanted, const char *name, const char *text,
                           struct error *error)
{
    size_t i = 0;
    while (!same_name(option_at(i)->name, name) || !(option_at(i)->scope & FOR_DEVICE))
        i++;
    return option_apply(&wanted->link, option_at(i), text, error);
}

static bool read_language(const char *text, uint8_t *language, struct error *error)
{
    static const char *const codes[] = {"en", "de", "es", "fr", "zh"};
    for (*language = 0; plc_language_name(*language); ++*language) {
        if (same_name(text, plc_language_name(*language)) ||
            (*language < PLC_COUNT(codes) && same_name(text, codes[*language])))
            return true;
    }
    return FAIL_INPUT(error, "the panel has no language '%.40s'; give en, de, es, fr or zh", text);
}

static bool read_pair(struct wanted *wanted, const char *key, const char *text, struct error *error)
{
    int64_t number = 0;
    bool is_on = false;
    bool valid = true;
    if (is_among(key, "unit baud parity stopbits")) {
        wanted->sets_unit |= same_name(key, "unit");
        wanted->sets_baud |= same_name(key, "baud");
        wanted->sets_framing |= is_among(key, "parity stopbits");
        valid = read_as_option(wanted, key, text, error);
    } else if (same_name(key, "ascii")) {
        wanted->sets_ascii = true;
        valid = switch_read(text, &wanted->link.line.is_ascii, error);
    } else if (same_name(key, "modbus-writes")) {
        valid = switch_read(text, &is_on, error);
        wanted->access.refuses_plain_writes = !is_on;
    } else if (same_name(key, "language")) {
        valid = read_language(text, &wanted->display.language, error);
    } else if (same_name(key, "backlight")) {
        wanted->display.stays_lit = same_name(text, "always");
        valid = is_among(text, "always auto") || FAIL_INPUT(error, "give always or auto");
    } else if (same_name(key, "contrast")) {
        valid = integer_read(text, 0, PLC_CONTRAST_MAX, &number, error);
        wanted->display.contrast = (int8_t)(number - plc_contrast_of(0));
    } else {
        return FAIL_INPUT(error,
                          "no setting '%.40s'; there are unit, baud, parity, stopbits, ascii, "
                          "modbus-writes, language, backlight and contrast",
                          key);
    }
    return valid || FAIL_ABOUT(error, key);
}

/* Without "line N" in front, the line is the one in use, or else the first. */
static bool read_wanted(struct call *call, struct wanted *wanted)
{
    const struct route *route = &call->session->route;
    const bool names_line = same_name(argument(call, 0), "line");
    int64_t line = wanted->was.own_line < PLC_LINES ? wanted->was.own_line : 0;
    if (names_line && !integer_read(argument(call, 1), 0, PLC_LINES - 1, &line, call->error))
        return FAIL_ABOUT(call->error, "line");
    wanted->line = (unsigned)line;
    wanted->link.unit = unit_in(&wanted->was, route);
    wanted->link.line = line_in(&wanted->was, wanted->line, route);
    wanted->display = wanted->was.display;
    wanted->access = wanted->was.access;
    if (!wanted->link.line.parity) {
        wanted->link.line.parity = 'N';
        wanted->link.line.stop_bits = 1;
    }
    for (size_t i = names_line ? 2 : 0; i < call->argument_count; i += 2) {
        if (!read_pair(wanted, argument(call, i), argument(call, i + 1), call->error))
            return false;
    }
    return true;
}

static bool sets_line(const struct wanted *wanted)
{
    return wanted->sets_baud || wanted->sets_framing || wanted->sets_ascii;
}

static bool can_be_done(const struct call *call, const struct wanted *wanted)
{
    const uint32_t baud = wanted->link.line.baud;
    if (sets_line(wanted) && wanted->was.defaults[wanted->line].baud == 0)
        return FAIL(call->error, ERROR_REFUSED,
                    "the device has no serial line %u; 'config' lists those that it has",
                    wanted->line);
    if (wanted->sets_baud && (baud < PLC_SLOWEST_BAUD || baud > PLC_FASTEST_BAUD))
        return FAIL_INPUT(call->error, "baud: give a rate from %u to %u", PLC_SLOWEST_BAUD,
                          PLC_FASTEST_BAUD);
    if (wanted->sets_unit && call->session->is_fleet)
        return FAIL_INPUT(call->error, "several devices cannot share a unit; change one at a time");
    return !sets_line(wanted) || wanted->line != wanted->was.own_line ||
           call->session->route.medium == MEDIUM_SERIAL ||
           FAIL(call->error, ERROR_REFUSED,
                "the converter in between would not follow the device; change this line over a "
                "serial port of your own, or at the keypad");
}

/* What is not asked for stays as it is stored, which may be "the port's own". */
static struct plc_line_setting setting_of(const struct wanted *wanted)
{
    struct plc_line_setting setting = wanted->was.lines[wanted->line];
    setting.unit = wanted->sets_unit ? wanted->link.unit : 0;
    setting.baud = wanted->sets_baud ? wanted->link.line.baud : setting.baud;
    setting.is_ascii = wanted->link.line.is_ascii;
    if (wanted->sets_framing) {
        setting.parity = wanted->link.line.parity;
        setting.stop_bits = wanted->link.line.stop_bits;
    }
    return setting;
}

static struct route route_after(const struct wanted *wanted, struct route route)
{
    if (wanted->sets_unit && route.unit != 0 && route.unit != PLC_DIRECT_UNIT)
        route.unit = wanted->link.unit;
    if (wanted->line == wanted->was.own_line && route.medium == MEDIUM_SERIAL) {
        route.line.baud = wanted->sets_baud ? wanted->link.line.baud : route.line.baud;
        route.line.parity = wanted->link.line.parity;
        route.line.stop_bits = wanted->link.line.stop_bits;
        route.line.is_ascii = wanted->link.line.is_ascii;
    }
    return route;
}

static bool follow(struct call *call, const struct route *route)
{
    struct client *client = &call->device->client;
    struct link *link = client->link;
    struct error ignored;
    clock_sleep_until(clock_now_us() + PLC_LINE_CHANGE_US + 200ULL * US_PER_MS);
    if (remote_link_retune(link, &route->line, route->unit, call->error) &&
        send_order(client, PLC_SERVICE_KEEP_LINE, call->error)) {
        call->session->route = *route;
        confirm(call, "the device answers at %s, and keeps the new settings", link->settings.text);
        return true;
    }
    remote_link_retune(link, &call->session->route.line, call->session->route.unit, &ignored);
    return FAIL(call->error, call->error->kind,
                "%s; unless it heard the confirmation, the device is back at %s within %u s",
                call->error->message, link->settings.text, PLC_TRIAL_MS / 1000);
}

static bool change_line(struct call *call, const struct wanted *wanted)
{
    struct client *client = &call->device->client;
    const struct plc_line_setting setting = setting_of(wanted);
    const struct route route = route_after(wanted, call->session->route);
    /* If only the reply was lost, the device has moved already, and no retry could reach it. */
    if (!send_line_trial(client, wanted->line, &setting, call->error) &&
        (call->error->kind != ERROR_LINK || device_is_simulator(call->device)))
        return false;
    return device_is_simulator(call->device) || client->rules.dry_run
               ? send_order(client, PLC_SERVICE_KEEP_LINE, call->error)
               : follow(call, &route);
}

static bool change(struct call *call, struct wanted *wanted)
{
    struct client *client = &call->device->client;
    const struct device_setup *was = &wanted->was;
    return read_wanted(call, wanted) && can_be_done(call, wanted) &&
           (!(wanted->sets_unit || sets_line(wanted)) || change_line(call, wanted)) &&
           (memcmp(&wanted->access, &was->access, sizeof was->access) == 0 ||
            send_setting(client, PLC_SETTING_ACCESS, &wanted->access, sizeof was->access,
                         call->error)) &&
           (memcmp(&wanted->display, &was->display, sizeof was->display) == 0 ||
            send_setting(client, PLC_SETTING_DISPLAY, &wanted->display, sizeof was->display,
                         call->error));
}

bool run_config(struct call *call)
{
    struct wanted wanted = {0};
    if (call->argument_count % 2 != 0)
        return FAIL_INPUT(call->error,
                          "each setting needs a value, as in 'config baud 19200 parity even'");
    if (!call_require(call, NEEDS_LINK) ||
        !read_setup(&call->device->client, &wanted.was, call->error))
        return false;
    if (call->argument_count > 0 &&
        !(change(call, &wanted) && read_setup(&call->device->client, &wanted.was, call->error)))
        return false;
    if (call->argument_count > 0 && call->options->rules.dry_run && !call->options->quiet)
        warn(call, "dry run: config changed nothing");
    show(call, &wanted.was);
    return true;
}
