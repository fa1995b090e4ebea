#include "target_runtime/engine/terminals.h"

void plc_forces_lift(struct plc_engine *engine)
{
    /* Last first, since a double word and its halves can all be forced. */
    for (unsigned i = engine->force_count; i-- > 0;) {
        const struct plc_force *force = &engine->forces[i];
        plc_store(engine->memory + force->terminal.address, force->terminal.type, force->hidden);
    }
}

void plc_forces_apply(struct plc_engine *engine)
{
    for (unsigned i = 0; i < engine->force_count; i++) {
        struct plc_force *force = &engine->forces[i];
        uint8_t *at = engine->memory + force->terminal.address;
        force->hidden = (int32_t)plc_load(at, force->terminal.type);
        if (engine->running || !force->is_output)
            plc_store(at, force->terminal.type, force->value);
    }
}

static bool fits(int64_t value, uint8_t type)
{
    return value >= plc_type_min(type) && value <= plc_type_max(type) && value <= INT32_MAX;
}

static bool is_virtual(const struct plc_engine *engine, const struct plc_area *area,
                       struct plc_ref terminal)
{
    const struct plc_terminal_counts *counts = &engine->port->terminals;
    return engine->port->drive_input &&
           plc_index_in(area, terminal) <
               (area->type == PLC_BIT ? counts->inputs : counts->analog_inputs);
}

enum plc_status plc_may_write_terminal(const struct plc_engine *engine, struct plc_ref terminal)
{
    const struct plc_area *area = plc_area_at(&engine->image, terminal);
    if (!area)
        return PLC_READ_ONLY;
    if (plc_role_is_keys(area->role) ||
        (plc_role_is_input(area->role) && !is_virtual(engine, area, terminal)))
        return PLC_REAL_INPUT;
    if (plc_is_wired(&engine->image, terminal))
        return PLC_WIRED;
    return plc_role_is_output(area->role) && !engine->running ? PLC_STOPPED : PLC_OK;
}

enum plc_status plc_write_terminal(struct plc_engine *engine, struct plc_ref terminal,
                                   int64_t value)
{
    const enum plc_status status = plc_may_write_terminal(engine, terminal);
    if (status != PLC_OK)
        return status;
    if (!fits(value, terminal.type))
        return PLC_OUT_OF_RANGE;

    const struct plc_area *area = plc_area_at(&engine->image, terminal);
    if (plc_role_is_input(area->role))
        engine->port->drive_input(engine->port->context, area->type != PLC_BIT,
                                  (uint16_t)plc_index_in(area, terminal), (int16_t)value);
    plc_forces_lift(engine);
    plc_store(engine->memory + terminal.address, terminal.type, value);
    plc_forces_apply(engine);
    return PLC_OK;
}

static unsigned index_of_force(const struct plc_engine *engine, uint16_t address)
{
    unsigned i = 0;
    while (i < engine->force_count && engine->forces[i].terminal.address != address)
        i++;
    return i;
}

bool plc_is_forced(const struct plc_engine *engine, uint16_t address)
{
    return index_of_force(engine, address) < engine->force_count;
}

enum plc_status plc_force(struct plc_engine *engine, struct plc_ref terminal, int64_t value)
{
    const struct plc_area *area = plc_area_at(&engine->image, terminal);
    if (!area)
        return PLC_READ_ONLY;
    if (!fits(value, terminal.type))
        return PLC_OUT_OF_RANGE;
    const unsigned index = index_of_force(engine, terminal.address);
    if (index == PLC_FORCE_MAX)
        return PLC_TOO_MANY_FORCES;

    plc_forces_lift(engine);
    if (index == engine->force_count)
        engine->force_count++;
    engine->forces[index] = (struct plc_force){
        .value = (int32_t)value,
        .terminal = terminal,
        .is_output = plc_role_is_output(area->role),
    };
    plc_forces_apply(engine);
    return PLC_OK;
}

void plc_unforce(struct plc_engine *engine, uint16_t address)
{
    const unsigned index = index_of_force(engine, address);
    if (index == engine->force_count)
        return;
    plc_forces_lift(engine);
    engine->force_count--;
    for (unsigned i = index; i < engine->force_count; i++)
        engine->forces[i] = engine->forces[i + 1];
    plc_forces_apply(engine);
}

void plc_unforce_all(struct plc_engine *engine)
{
    plc_forces_lift(engine);
    engine->force_count = 0;
}
