/* Reading, writing and forcing the program's values. */
#include "target_runtime/engine/events.h"
#include "target_runtime/engine/fast_io.h"
#include "target_runtime/engine/terminals.h"
#include "target_runtime/engine/ties.h"
#include "target_runtime/services/handlers.h"

static struct plc_ref read_ref(struct plc_reader *body)
{
    const uint16_t address = plc_read16(body);
    return (struct plc_ref){address, plc_read8(body)};
}

/* All runs come from between the same two scans. Bits travel eight to a byte. */
enum plc_status plc_answer_memory(struct plc *plc, struct plc_reader *body,
                                  struct plc_writer *reply)
{
    for (unsigned runs = plc_read8(body); runs > 0; runs--) {
        const struct plc_ref first = read_ref(body);
        const uint32_t count = plc_read8(body);
        const struct plc_image *image = &plc->engine.image;
        const uint8_t stored = plc_is_packed(first.type) ? PLC_U8 : first.type;
        const uint32_t each = plc_is_packed(first.type) ? plc_size_of_any(first.type) : 1;
        /* Spare areas that the device has no room for read as 0. */
        if (!plc_image_contains(image, first.address, stored, count * each) &&
            !(PLC_HAS_LADDER && image->ladder && first.type < PLC_TYPE_COUNT))
            return PLC_BAD_REQUEST;
        const uint32_t size = count * plc_size_of_any(first.type);
        uint32_t bits = 0;
        for (uint32_t i = 0; i < size; i++) {
            const uint32_t byte =
                first.address + i < image->reach ? plc->engine.memory[first.address + i] : 0;
            bits |= (byte & 1) << i % 8;
            if (first.type == PLC_BIT && i % 8 < 7 && i + 1 < size)
                continue;
            plc_write8(reply, first.type == PLC_BIT ? bits : byte);
            bits = 0;
        }
    }
    return PLC_OK;
}

enum plc_status plc_answer_forces(struct plc *plc, struct plc_reader *body,
                                  struct plc_writer *reply)
{
    plc_write8(reply, plc->engine.force_count);
    for (unsigned i = 0; i < plc->engine.force_count; i++) {
        const struct plc_force *force = &plc->engine.forces[i];
        plc_write16(reply, force->terminal.address);
        plc_write8(reply, force->terminal.type);
        plc_write32(reply, (uint32_t)force->value);
    }
    return PLC_OK;
}

static enum plc_status write_one(struct plc *plc, struct plc_reader *body)
{
    const struct plc_ref terminal = read_ref(body);
    const uint32_t value = plc_read32(body);
    const enum plc_status status =
        plc_write_terminal(&plc->engine, terminal, plc_widen(value, terminal.type));
    /* A ladder has no parameters to edit. Its settings are retentive registers. */
    if (PLC_HAS_LADDER && status == PLC_OK && plc->engine.image.ladder &&
        plc_is_retentive_terminal(&plc->engine, terminal))
        plc_record_event(&plc->engine, PLC_EVENT_WRITE, plc_about(terminal.address, terminal.type),
                         value);
    return status;
}

static enum plc_status force_one(struct plc *plc, struct plc_reader *body)
{
    const struct plc_ref terminal = read_ref(body);
    const uint32_t value = plc_read32(body);
    const enum plc_status status =
        plc_force(&plc->engine, terminal, plc_widen(value, terminal.type));
    plc_end_forced_trains(&plc->engine);
    if (status == PLC_OK)
        plc_record_event(&plc->engine, PLC_EVENT_FORCE, plc_about(terminal.address, terminal.type),
                         value);
    return status;
}

/* The words of one long number come in one request, so that no scan sees half of it. */
static enum plc_status act_on_each(struct plc *plc, struct plc_reader *body,
                                   enum plc_status (*act)(struct plc *plc, struct plc_reader *body))
{
    enum plc_status status = act(plc, body);
    while (PLC_HAS_LADDER && status == PLC_OK && body->left >= PLC_ASSIGNMENT_SIZE)
        status = act(plc, body);
    return status;
}

enum plc_status plc_act_write(struct plc *plc, struct plc_reader *body)
{
    const enum plc_status status = act_on_each(plc, body, write_one);
    plc_ties_save_next(&plc->engine);
    return status;
}

enum plc_status plc_act_force(struct plc *plc, struct plc_reader *body)
{
    const size_t count = body->left / PLC_ASSIGNMENT_SIZE;
    if (PLC_HAS_LADDER && count > 1 && plc->engine.force_count + count > PLC_FORCE_MAX)
        return PLC_TOO_MANY_FORCES;
    return act_on_each(plc, body, force_one);
}

enum plc_status plc_act_unforce(struct plc *plc, struct plc_reader *body)
{
    const struct plc_ref terminal = read_ref(body);
    const unsigned before = plc->engine.force_count;
    plc_unforce(&plc->engine, terminal);
    if (plc->engine.force_count < before)
        plc_record_event(&plc->engine, PLC_EVENT_UNFORCE,
                         plc_about(terminal.address, terminal.type), 0);
    return PLC_OK;
}

enum plc_status plc_act_unforce_all(struct plc *plc, struct plc_reader *body)
{
    if (plc->engine.force_count > 0)
        plc_record_event(&plc->engine, PLC_EVENT_UNFORCE_ALL, 0, 0);
    plc_unforce_all(&plc->engine);
    return PLC_OK;
}
