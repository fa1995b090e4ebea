#include "target_runtime/engine/events.h"

_Static_assert(sizeof(struct plc_event) == 16, "it is stored as it lies, so it has no padding");

void plc_record_event(struct plc_engine *engine, enum plc_event_kind kind, uint32_t about,
                      uint32_t value)
{
    /* A write would hide the damage from the next power-up, before anybody has acted on it. */
    if (engine->fault == PLC_STORE_DAMAGED)
        return;
    /* A fault that has stopped the machine is always worth its place. */
    if (kind >= PLC_EVENT_FIRST_RATE_LIMITED && (kind != PLC_EVENT_FAULT || engine->running)) {
        if (engine->event_debt_ms >= PLC_EVENT_BURST * PLC_EVENT_INTERVAL_MS) {
            engine->event_flags = PLC_EVENT_FOLLOWS_GAP;
            return;
        }
        engine->event_debt_ms += PLC_EVENT_INTERVAL_MS;
    }

    struct plc_journal *journal = &engine->store.journal;
    struct plc_event event = {engine->clock.time.wall, engine->image.crc,      value,
                              (uint16_t)about,         (uint8_t)(about >> 16), engine->event_flags};
    if (!engine->clock.is_set) {
        event.time = engine->now_ms / 1000;
        event.flags |= PLC_EVENT_IS_UNDATED;
    }
    engine->event_flags = 0;
    const struct plc_record_id id = {PLC_RECORD_EVENT, (uint8_t)kind, journal->next_event++,
                                     PLC_NO_OWNER};
    plc_journal_put(journal, id, (const uint8_t *)&event, sizeof event);
}

void plc_raise_fault(struct plc_engine *engine, enum plc_status fault)
{
    if (fault == PLC_OK || fault == engine->fault)
        return;
    engine->fault = fault;
    plc_record_event(engine, PLC_EVENT_FAULT, fault, 0);
}
