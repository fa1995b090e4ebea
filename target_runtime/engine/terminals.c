#include "target_runtime/engine/terminals.h"

#include "target_runtime/engine/ties.h"

static bool is_bit_of_word(struct plc_ref terminal)
{
    return PLC_HAS_LADDER && terminal.type / 16 == PLC_BIT_OF_WORD / 16;
}

static struct plc_ref whole_of(struct plc_ref terminal)
{
    return is_bit_of_word(terminal) ? (struct plc_ref){terminal.address, PLC_I16} : terminal;
}

int64_t plc_peek(const struct plc_engine *engine, struct plc_ref terminal)
{
    const uint8_t *at = engine->memory + terminal.address;
    return is_bit_of_word(terminal) ? plc_le16(at) >> terminal.type % 16 & 1
                                    : plc_load_any(at, terminal.type);
}

void plc_poke(struct plc_engine *engine, struct plc_ref terminal, int64_t value)
{
    uint8_t *at = engine->memory + terminal.address;
    if (is_bit_of_word(terminal)) {
        const unsigned mask = 1U << terminal.type % 16;
        value = (int16_t)((plc_le16(at) & ~mask) | (value ? mask : 0));
    }
    plc_store_any(at, whole_of(terminal).type, value);
}

void plc_forces_lift(struct plc_engine *engine)
{
    /* Last first, since a double word and its halves can all be forced. */
    for (unsigned i = engine->force_count; i-- > 0;) {
        const struct plc_force *force = &engine->forces[i];
        plc_poke(engine, force->terminal, force->hidden);
    }
}

void plc_forces_apply(struct plc_engine *engine)
{
    for (unsigned i = 0; i < engine->force_count; i++) {
        struct plc_force *force = &engine->forces[i];
        force->hidden = (int32_t)plc_peek(engine, force->terminal);
        if (engine->running || !force->is_output)
            plc_poke(engine, force->terminal, force->value);
    }
}

static bool fits(int64_t value, struct plc_ref terminal)
{
    const uint8_t type = is_bit_of_word(terminal) ? PLC_BIT : plc_unpacked_type(terminal.type);
    return value >= plc_type_min(type) && value <= plc_type_max(type) && value <= INT32_MAX;
}

static bool is_on_board(const struct plc_engine *engine, const struct plc_area *area,
                        struct plc_ref terminal)
{
    const struct plc_terminal_counts *counts = &engine->port->terminals;
    return plc_index_in(area, terminal) <
           (area->type == PLC_BIT ? counts->inputs : counts->analog_inputs);
}

static void drive_if_input(const struct plc_engine *engine, struct plc_ref terminal)
{
    const struct plc_area *area = plc_area_at(&engine->image, terminal);
    if (plc_role_is_input(area->role) && is_on_board(engine, area, terminal))
        engine->port->drive_input(engine->port->context, area->type != PLC_BIT,
                                  (uint16_t)plc_index_in(area, terminal),
                                  (int16_t)plc_peek(engine, terminal));
}

bool plc_is_retentive_terminal(const struct plc_engine *engine, struct plc_ref terminal)
{
    /* Such an area may lie over one of flags, which plc_area_at would find first. */
    for (uint32_t i = 0; i < engine->image.area_count; i++) {
        const struct plc_area *area = &engine->image.areas[i];
        if (plc_role_is_retained(area->role) &&
            (uint32_t)terminal.address - area->address < plc_area_size(area))
            return true;
    }
    return false;
}

enum plc_status plc_may_write_terminal(const struct plc_engine *engine, struct plc_ref terminal)
{
    const struct plc_area *area = plc_area_at(&engine->image, whole_of(terminal));
    if (!area)
        return PLC_READ_ONLY;
    if (plc_role_is_keys(area->role) ||
        (plc_role_is_input(area->role) && !(PLC_HAS_SIMULATION && engine->port->drive_input)))
        return PLC_REAL_INPUT;
    if (plc_is_wired(&engine->image, whole_of(terminal)))
        return PLC_WIRED;
    return plc_role_is_output(area->role) && !engine->running ? PLC_STOPPED : PLC_OK;
}

static enum plc_status write_variable(struct plc_engine *engine, struct plc_ref variable,
                                      int64_t value)
{
    uint8_t data[sizeof(int32_t)] = {0};
    if (!plc_image_holds(&engine->image, variable))
        return PLC_READ_ONLY;
    if (!fits(value, variable))
        return PLC_OUT_OF_RANGE;
    const struct plc_bits bits = plc_variable_bits(&engine->image, variable);
    plc_store_any(data, bits.count == 1 ? PLC_BIT : variable.type, value);
    return plc_write_variables(engine, bits, data);
}

enum plc_status plc_write_terminal(struct plc_engine *engine, struct plc_ref terminal,
                                   int64_t value)
{
    if (plc_is_packed(terminal.type))
        return write_variable(engine, terminal, value);
    const enum plc_status status = plc_may_write_terminal(engine, terminal);
    if (status != PLC_OK)
        return status;
    if (!fits(value, terminal))
        return PLC_OUT_OF_RANGE;

    plc_forces_lift(engine);
    plc_poke(engine, terminal, value);
    if (PLC_HAS_SIMULATION)
        drive_if_input(engine, whole_of(terminal));
    plc_forces_apply(engine);
    return PLC_OK;
}

/* Each bit of a word, and each view of a byte, can have a force of its own. */
static bool is_view(struct plc_ref terminal)
{
    return is_bit_of_word(terminal) || plc_is_packed(terminal.type);
}

static unsigned index_of_force(const struct plc_engine *engine, struct plc_ref terminal)
{
    unsigned i = 0;
    for (; i < engine->force_count; i++) {
        const struct plc_ref forced = engine->forces[i].terminal;
        if (forced.address == terminal.address &&
            (forced.type == terminal.type || !(is_view(forced) || is_view(terminal))))
            break;
    }
    return i;
}

bool plc_is_forced(const struct plc_engine *engine, uint16_t address)
{
    return index_of_force(engine, (struct plc_ref){address, PLC_BIT}) < engine->force_count;
}

/* On a parameter's variable, a force would show a value that the block does not have. */
static bool is_free_variable(const struct plc_image *image, struct plc_ref terminal)
{
    return plc_is_packed(terminal.type) && plc_image_holds(image, terminal) &&
           !plc_is_tied(image, plc_variable_bits(image, terminal));
}

enum plc_status plc_force(struct plc_engine *engine, struct plc_ref terminal, int64_t value)
{
    const struct plc_area *area = plc_area_at(&engine->image, whole_of(terminal));
    if (!area && !is_free_variable(&engine->image, terminal))
        return PLC_READ_ONLY;
    if (!fits(value, terminal))
        return PLC_OUT_OF_RANGE;
    const unsigned index = index_of_force(engine, terminal);
    if (index == PLC_FORCE_MAX)
        return PLC_TOO_MANY_FORCES;

    plc_forces_lift(engine);
    if (index == engine->force_count)
        engine->force_count++;
    engine->forces[index] = (struct plc_force){
        .value = (int32_t)value,
        .terminal = terminal,
        .is_output = area && plc_role_is_output(area->role),
    };
    plc_forces_apply(engine);
    return PLC_OK;
}

void plc_unforce(struct plc_engine *engine, struct plc_ref terminal)
{
    const unsigned index = index_of_force(engine, terminal);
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
