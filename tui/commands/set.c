/* Writing and forcing values by name. */
#include <string.h>

#include "codec/image/settings.h"
#include "model/checks/program.h"
#include "model/program/device_views.h"
#include "model/program/listing.h"
#include "model/program/message.h"
#include "model/program/variables.h"
#include "model/support/memory.h"
#include "protocol/device/capabilities.h"
#include "protocol/device/live_values.h"
#include "tui/commands/handlers.h"

struct assignment {
    const char *name;
    struct signal target;
    struct value value;
    struct text spelled; /* the value as it was given */
    struct text edit;    /* for a block's field */
};

/* Puts an indexed device where its index points now. */
static bool settle(struct call *call, struct signal *target)
{
    struct readings readings = {0};
    const bool is_settled =
        !target->view.index_area || (live_fetch(&readings, call->device->program, target, 1,
                                                &call->device->client, call->error) &&
                                     live_settle(&readings, call->device->program, target));
    readings_free(&readings);
    return is_settled;
}

/* A device of the ladder that the program does not use exists only where there is room for it. */
static bool has_memory(struct call *call, const struct signal *target)
{
    const struct identity *identity = NULL;
    struct plc_ref parts[VIEW_SPAN_MAX];
    if (signal_is_variable(target))
        return device_identity(call->device, &identity, call->error) &&
               can_reach_variables(identity, &call->device->program->image.view, call->error);
    if (!(target->area->traits & AREA_IS_SPARSE))
        return true;
    if (!device_identity(call->device, &identity, call->error))
        return false;
    for (unsigned i = symbols_locate_parts(&call->device->program->symbols, target, parts);
         i-- > 0;) {
        const struct plc_area *area =
            plc_area_at(&call->device->program->image.view,
                        (struct plc_ref){parts[i].address, target->area->type});
        if (!area || area->address + plc_area_size(area) > identity->memory_size)
            return FAIL(
                call->error, ERROR_REFUSED,
                "the program does not use this, and the device has no memory to spare for it; "
                "give it a name in [names]");
    }
    return true;
}

/* What the device would answer, asked first, so that a list is not left half written. */
static bool terminal_is_writable(struct call *call, const struct signal *target)
{
    const uint8_t role = target->area->role;
    if (!has_memory(call, target))
        return false;
    const struct wire *driver = driver_of(call->program, target);
    if (driver && (driver->is_tie || !signals_are_same(&driver->target, target)))
        return FAIL(call->error, ERROR_REFUSED, "the program puts %s in %s; 'force' overrides it",
                    signal_text(&driver->source).text, signal_text(&driver->target).text);
    if (driver)
        return REFUSE(call->error, PLC_WIRED);
    if (target->area->traits & AREA_IS_READ_ONLY)
        return REFUSE(call->error, PLC_READ_ONLY);
    if (plc_role_is_keys(role))
        return FAIL(call->error, ERROR_REFUSED,
                    "this is a key of the panel; press it with 'key', or use 'force'");
    if (plc_role_is_output(role) && !call->device->state.is_running)
        return REFUSE(call->error, PLC_STOPPED);
    const struct identity *identity = NULL;
    return !plc_role_is_input(role) || (device_identity(call->device, &identity, call->error) &&
                                        (identity->features & PLC_FEATURE_VIRTUAL_INPUTS ||
                                         REFUSE(call->error, PLC_REAL_INPUT)));
}

static bool is_writable(struct call *call, const struct signal *target)
{
    if (target->kind == SIGNAL_TERMINAL)
        return terminal_is_writable(call, target);
    if (target->kind == SIGNAL_FIELD && signal_field(target)->role == PLC_FIXED)
        return FAIL(call->error, ERROR_REFUSED,
                    "only the file sets this; change it there, and upload");
    if (target->kind != SIGNAL_FIELD || !plc_is_editable(signal_field(target)))
        return REFUSE(call->error, PLC_READ_ONLY);
    const struct signal *source = &target->block->settings[target->index].source;
    return source->kind == SIGNAL_OPEN ||
           FAIL(call->error, ERROR_REFUSED, "it follows %s; change that instead",
                signal_text(source).text);
}

static bool read_text(const struct call *call, const char *name, const struct block *block,
                      const char *text)
{
    const enum line_verdict verdict = message_line_check(call->program, block, text, call->error);
    if (verdict == LINE_IS_CUT)
        warn(call, "warning: %s: %s", name, call->error->message);
    return verdict != LINE_IS_FAULTY;
}

static bool read_value(const struct call *call, const char *text, struct assignment *assignment)
{
    const struct signal *target = &assignment->target;
    const bool is_text = signal_is_text(target);
    if (is_text && signal_field(target)->role != PLC_PARAMETER)
        return true; /* and is_writable refuses it */
    if (is_text ? !read_text(call, assignment->name, target->block, text)
                : !value_read(signal_field(target), text, &assignment->value, call->error))
        return false;
    assignment->value.number ^= target->inverted ? 1 : 0;
    if (target->kind != SIGNAL_FIELD)
        return true;

    struct error warning;
    if (!is_text && !vendor_allows(call->program->dialect, target, assignment->value, &warning))
        warn(call, "warning: %s: %s", assignment->name, warning.message);
    const struct edit edit = {target->block->number, (uint8_t)target->index, assignment->value,
                              is_text ? (char *)text : NULL};
    assignment->edit = edit_encode(&call->device->program->symbols, &edit);
    return assignment->edit.size <= EDIT_SIZE_MAX ||
           FAIL_INPUT(call->error, "the line is too long to send; shorten it");
}

/* "set B2.line1 Light is on" needs no quotes: a text or a cam runs up to the next block's field. */
static bool starts_next_pair(const struct call *call, size_t index)
{
    struct signal signal;
    struct error ignored;
    return index + 1 < call->argument_count &&
           signal_read(call->program, argument(call, index), &signal, &ignored) &&
           signal.kind == SIGNAL_FIELD;
}

/* Reads the pair at `*index`, and moves that on. */
static bool read_assignment(struct call *call, size_t *index, struct assignment *assignment)
{
    assignment->name = argument(call, (*index)++);
    if (!signal_read(call->program, assignment->name, &assignment->target, call->error) ||
        !settle(call, &assignment->target))
        return false;
    assignment->target = signal_resolved(&assignment->target);
    if (*index == call->argument_count)
        return FAIL_INPUT(call->error,
                          "%s has no value; write 'set NAME VALUE', as often as needed",
                          assignment->name);

    struct text *value = &assignment->spelled;
    take_value(call, index, field_unit_ms(signal_field(&assignment->target)) > 0, value);
    const bool is_quoted = value->size == 0 || strchr(value->data, ' ');
    while (signal_is_written(&assignment->target) &&
           signal_field(&assignment->target)->format != PLC_DATE && !is_quoted &&
           *index < call->argument_count && !starts_next_pair(call, *index))
        text_print(value, " %s", argument(call, (*index)++));
    return (read_value(call, value->data, assignment) && is_writable(call, &assignment->target) &&
            variable_takes(call->program, &assignment->target, assignment->value.number,
                           call->error)) ||
           FAIL_ABOUT(call->error, assignment->name);
}

static bool send_to_parts(struct call *call, uint8_t service, const struct assignment *assignment)
{
    struct client *client = &call->device->client;
    struct plc_ref parts[VIEW_SPAN_MAX];
    int64_t values[VIEW_SPAN_MAX] = {assignment->value.number};
    const unsigned count =
        symbols_locate_parts(&call->device->program->symbols, &assignment->target, parts);
    if (count > 1)
        view_split(&assignment->target, assignment->value.number, values);
    if (service != PLC_SERVICE_UNFORCE)
        return send_to_terminals(client, service, parts, values, count, call->error);
    bool sent = true;
    for (unsigned i = 0; sent && i < count; i++)
        sent = send_to_terminal(client, service, parts[i], 0, call->error);
    return sent;
}

static bool send(struct call *call, uint8_t service, const struct assignment *assignment)
{
    const bool sent = assignment->target.kind == SIGNAL_FIELD
                          ? send_edit(&call->device->client, &assignment->edit, call->error)
                          : send_to_parts(call, service, assignment);
    return sent || FAIL_ABOUT(call->error, assignment->name);
}

static bool warn_of_overruling(struct call *call, const struct assignment *assignments,
                               size_t count)
{
    struct forces forces;
    if (!device_read_forces(call->device, &forces, call->error))
        return false;
    for (size_t i = 0; i < count; i++) {
        const struct signal *target = &assignments[i].target;
        if (target->kind != SIGNAL_TERMINAL)
            continue;
        const struct instruction *driver = steady_driver_of(call->program->ladder, target);
        if (force_at(&forces, symbols_locate(&call->device->program->symbols, target)))
            warn(call, "warning: %s is forced, so the value waits for 'unforce %s'",
                 assignments[i].name, assignments[i].name);
        else if (driver)
            warn(call, "warning: line %u (%s) overwrites %s in the next scan; 'force' holds it",
                 driver->line, driver->text, assignments[i].name);
    }
    return true;
}

bool run_set(struct call *call)
{
    struct assignment *assignments = allocate(call->argument_count, sizeof *assignments);
    size_t count = 0;
    bool done = true;
    for (size_t index = 0; done && index < call->argument_count;)
        done = read_assignment(call, &index, &assignments[count++]);
    done = done && warn_of_overruling(call, assignments, count);
    for (size_t i = 0; i < count; i++) {
        done = done && send(call, PLC_SERVICE_WRITE, &assignments[i]);
        /* Without quotes, an option or a comment may have taken words out of it. */
        if (done && signal_is_text(&assignments[i].target))
            confirm(call, "%s is now \"%s\"", assignments[i].name, assignments[i].spelled.data);
        text_free(&assignments[i].spelled);
        text_free(&assignments[i].edit);
    }
    free(assignments);
    return done;
}

bool run_toggle(struct call *call)
{
    struct assignment toggle = {.name = argument(call, 0)};
    if (!signal_read(call->program, toggle.name, &toggle.target, call->error) ||
        !settle(call, &toggle.target))
        return false;
    if (!signal_is_bit(&toggle.target))
        return FAIL_INPUT(call->error, "%s is not a bit; give it a value with 'set'", toggle.name);
    if (!is_writable(call, &toggle.target))
        return FAIL_ABOUT(call->error, toggle.name);
    toggle.target.inverted = true;
    if (!fetch_value(call, &toggle.target, &toggle.value) || !warn_of_overruling(call, &toggle, 1))
        return false;
    toggle.target.inverted = false;
    const bool done = read_value(call, toggle.value.number ? "1" : "0", &toggle) &&
                      send(call, PLC_SERVICE_WRITE, &toggle);
    text_free(&toggle.edit);
    return done;
}

static bool read_terminal(struct call *call, struct assignment *assignment)
{
    assignment->name = argument(call, 0);
    return signal_read(call->program, assignment->name, &assignment->target, call->error) &&
           settle(call, &assignment->target) &&
           (assignment->target.kind == SIGNAL_TERMINAL ||
            FAIL_INPUT(call->error,
                       "%s is not a terminal or a flag, so it takes no force; force what feeds it, "
                       "or what it drives",
                       assignment->name));
}

static bool takes_force(struct call *call, const struct signal *target)
{
    const struct wire *tie = wire_onto(call->program, target, true);
    return tie ? FAIL(call->error, ERROR_REFUSED,
                      "%s is tied to the parameter %s, which takes no force; change it with 'set'",
                      signal_text(&tie->target).text, signal_text(&tie->source).text)
               : has_memory(call, target);
}

bool run_force(struct call *call)
{
    struct assignment force = {0};
    if (!read_terminal(call, &force))
        return false;
    if (!read_value(call, argument(call, 1), &force) || !takes_force(call, &force.target))
        return FAIL_ABOUT(call->error, force.name);
    if (!send(call, PLC_SERVICE_FORCE, &force))
        return false;
    const bool waits =
        plc_role_is_output(force.target.area->role) && !call->device->state.is_running;
    confirm(call, "%s is forced to %s until 'unforce %s'%s", force.name, argument(call, 1),
            force.name, waits ? ", but stays off in STOP" : "");
    return true;
}

bool run_unforce(struct call *call)
{
    /* Without the program, so that this works whatever the device holds. */
    if (same_name(argument(call, 0), "all"))
        return send_order(&call->device->client, PLC_SERVICE_UNFORCE_ALL, call->error);
    struct assignment release = {0};
    return call_require(call, NEEDS_NAMES) && read_terminal(call, &release) &&
           send(call, PLC_SERVICE_UNFORCE, &release);
}
