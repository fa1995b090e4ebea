#include "protocol/device/values.h"

#include "model/program/device_views.h"
#include "model/program/variables.h"
#include "protocol/device/capabilities.h"
#include "protocol/device/live_values.h"

bool device_read_value(struct device *device, const struct signal *signal, struct value *value,
                       struct error *error)
{
    struct readings readings = {0};
    const bool was_read =
        live_fetch(&readings, device->program, signal, 1, &device->client, error) &&
        live_value(&readings, device->program, signal, value);
    readings_free(&readings);
    return was_read;
}

bool device_resolve_index(struct device *device, struct signal *target, struct error *error)
{
    struct readings readings = {0};
    const bool is_settled =
        !target->view.index_area ||
        (live_fetch(&readings, device->program, target, 1, &device->client, error) &&
         live_resolve_index(&readings, device->program, target));
    readings_free(&readings);
    return is_settled;
}

/* A device of the ladder that the program does not use exists only where there is room for it. */
static bool has_memory(struct device *device, const struct signal *target, struct error *error)
{
    const struct identity *identity = NULL;
    struct plc_ref parts[VIEW_SPAN_MAX];
    if (signal_is_variable(target))
        return device_identity(device, &identity, error) &&
               can_reach_variables(identity, &device->program->image.view, error);
    if (!(target->area->traits & AREA_IS_SPARSE))
        return true;
    if (!device_identity(device, &identity, error))
        return false;
    for (unsigned i = symbols_locate_parts(&device->program->symbols, target, parts); i-- > 0;) {
        const struct plc_area *area = plc_area_at(
            &device->program->image.view, (struct plc_ref){parts[i].address, target->area->type});
        if (!area || area->address + plc_area_size(area) > identity->memory_size)
            return FAIL(
                error, ERROR_REFUSED,
                "the program does not use this, and the device has no memory to spare for it; "
                "give it a name in [names]");
    }
    return true;
}

static bool terminal_is_writable(struct device *device, const struct signal *target,
                                 struct error *error)
{
    const uint8_t role = target->area->role;
    if (!has_memory(device, target, error))
        return false;
    const struct wire *driver = driver_of(program_of(device->program), target);
    if (driver && (driver->is_tie || !signals_are_same(&driver->target, target)))
        return FAIL(error, ERROR_REFUSED, "the program puts %s in %s; 'force' overrides it",
                    signal_text(&driver->source).text, signal_text(&driver->target).text);
    if (driver)
        return REFUSE(error, PLC_WIRED);
    if (target->area->traits & AREA_IS_READ_ONLY)
        return REFUSE(error, PLC_READ_ONLY);
    if (plc_role_is_keys(role))
        return FAIL(error, ERROR_REFUSED,
                    "this is a key of the panel; press it with 'key', or use 'force'");
    if (plc_role_is_output(role) && !device->state.is_running)
        return REFUSE(error, PLC_STOPPED);
    const struct identity *identity = NULL;
    return !plc_role_is_input(role) ||
           (device_identity(device, &identity, error) &&
            (identity->features & PLC_FEATURE_VIRTUAL_INPUTS || REFUSE(error, PLC_REAL_INPUT)));
}

bool device_can_write(struct device *device, const struct signal *target, struct error *error)
{
    if (target->kind == SIGNAL_TERMINAL)
        return terminal_is_writable(device, target, error);
    if (target->kind == SIGNAL_FIELD && signal_field(target)->role == PLC_FIXED)
        return FAIL(error, ERROR_REFUSED, "only the file sets this; change it there, and upload");
    if (target->kind != SIGNAL_FIELD || !plc_is_editable(signal_field(target)))
        return REFUSE(error, PLC_READ_ONLY);
    const struct signal *source = &target->block->settings[target->index].source;
    return source->kind == SIGNAL_OPEN ||
           FAIL(error, ERROR_REFUSED, "it follows %s; change that instead",
                signal_text(source).text);
}

bool device_can_force(struct device *device, const struct signal *target, struct error *error)
{
    const struct wire *tie = wire_onto(program_of(device->program), target, true);
    return tie ? FAIL(error, ERROR_REFUSED,
                      "%s is tied to the parameter %s, which takes no force; change it with 'set'",
                      signal_text(&tie->target).text, signal_text(&tie->source).text)
               : has_memory(device, target, error);
}

bool device_send_value(struct device *device, uint8_t service, const struct signal *terminal,
                       int64_t value, struct error *error)
{
    struct client *client = &device->client;
    struct plc_ref parts[VIEW_SPAN_MAX];
    int64_t values[VIEW_SPAN_MAX] = {value};
    const unsigned count = symbols_locate_parts(&device->program->symbols, terminal, parts);
    if (count > 1)
        view_split(terminal, value, values);
    if (service != PLC_SERVICE_UNFORCE)
        return send_to_terminals(client, service, parts, values, count, error);
    bool sent = true;
    for (unsigned i = 0; sent && i < count; i++)
        sent = send_to_terminal(client, service, parts[i], 0, error);
    return sent;
}
