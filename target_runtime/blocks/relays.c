/* Relays: one bit of memory each. */
#include "target_runtime/blocks/catalog.h"

enum {
    S = 1,
    R = 2,
    TRG = 4
};

struct latch {
    uint8_t q;
};

static bool step_latching_relay(void *data, uint32_t pins, const struct plc_step *step)
{
    struct latch *latch = data;
    if (pins != 0)
        latch->q = pins == S;
    return latch->q;
}

static const struct plc_pin latch_pins[] = {
    {"s", PLC_PIN_NEEDED, PLC_DOC("switches on")},
    {"r", PLC_PIN_NEEDED, PLC_DOC("switches off, and wins over s")},
};

const struct plc_block_type plc_latching_relay = {
    .name = "latching-relay",
    .aliases = PLC_DOC("RS TPBL"),
    .doc = PLC_DOC("Comes on with s, and stays on until r."),
    .step = step_latching_relay,
    PLC_BIT_PINS(latch_pins),
    PLC_DATA(struct latch, q),
    .can_retain = true,
};

struct toggle {
    uint8_t set_wins;
    uint8_t spare;
    uint8_t q, last_trg;
};

static bool step_pulse_relay(void *data, uint32_t pins, const struct plc_step *step)
{
    struct toggle *toggle = data;
    const bool pulsed = plc_rose(&toggle->last_trg, pins & TRG);
    const uint32_t overrides = pins & (S | R);
    if (overrides == (S | R))
        toggle->q = toggle->set_wins;
    else if (overrides != 0)
        toggle->q = overrides == S;
    else if (pulsed)
        toggle->q = !toggle->q;
    return toggle->q;
}

static const struct plc_pin toggle_pins[] = {
    {"s", 0, PLC_DOC("switches on")},
    {"r", 0, PLC_DOC("switches off")},
    {"trg", PLC_PIN_NEEDED, PLC_DOC("each rising edge switches over")},
};

static const char *const priorities[] = {"rs", "sr"};

static const struct plc_field toggle_fields[] = {
    {.name = "priority",
     .label = "Par",
     PLC_MEMBER(struct toggle, set_wins),
     PLC_CHOICES(priorities),
     .doc = PLC_DOC("with both s and r on, rs lets r win and sr lets s win")},
};

const struct plc_block_type plc_pulse_relay = {
    .name = "pulse-relay",
    .aliases = PLC_DOC("SPBL"),
    .doc = PLC_DOC("Switches over at each pulse on trg, unless s or r is on."),
    .step = step_pulse_relay,
    PLC_BIT_PINS(toggle_pins),
    PLC_FIELDS(toggle_fields),
    PLC_DATA(struct toggle, q),
    .can_retain = true,
};
