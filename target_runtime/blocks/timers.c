/*
 * Timers. Each starts at 0 in the scan that sees its trigger, so it never ends early. A preset that
 * changes while timing counts at once, but does not bring back a time that has run out.
 */
#include "target_runtime/blocks/catalog.h"

enum {
    TRG = 1,
    R = 2
};
enum phase {
    IDLE,
    HELD,
    TIMING,
    DONE
};

struct delay {
    uint32_t t;
    uint8_t base;
    uint8_t spare[2];
    uint8_t phase;
    uint32_t ta;
};

static const struct plc_field delay_fields[] = {
    {.name = "t",
     .label = "T ",
     PLC_TIME_MEMBER(struct delay, t, base),
     .doc = PLC_DOC("the delay")},
    {.name = "ta",
     .label = "Ta ",
     .role = PLC_ACTUAL,
     PLC_TIME_MEMBER(struct delay, ta, base),
     .doc = PLC_DOC("the time that has passed")},
};

/* Starts the delay or carries it on. Returns true once it has run out. */
static bool run_delay(struct delay *delay, uint32_t elapsed_ms)
{
    if (delay->phase == DONE)
        return true;
    delay->ta = delay->phase == TIMING ? delay->ta + elapsed_ms : 0;
    delay->phase = TIMING;
    if (delay->ta < delay->t)
        return false;
    delay->ta = delay->t;
    delay->phase = DONE;
    return true;
}

static void rest(struct delay *delay, enum phase phase)
{
    delay->phase = (uint8_t)phase;
    delay->ta = 0;
}

static bool step_on_delay(void *data, uint32_t pins, const struct plc_step *step)
{
    if (pins == TRG)
        return run_delay(data, step->elapsed_ms);
    rest(data, IDLE);
    return false;
}

static const struct plc_pin on_delay_pins[] = {
    {"trg", PLC_PIN_NEEDED, PLC_DOC("the time runs while this is on")},
    {"r", 0, PLC_DOC("clears the time and the output")},
};

const struct plc_block_type plc_on_delay = {
    .name = "on-delay",
    .aliases = PLC_DOC("TOND"),
    .doc = PLC_DOC("Comes on once trg has been on for t, and goes off with trg."),
    .step = step_on_delay,
    PLC_BIT_PINS(on_delay_pins),
    PLC_FIELDS(delay_fields),
    PLC_DATA(struct delay, phase),
    .can_retain = true,
};

static bool step_off_delay(void *data, uint32_t pins, const struct plc_step *step)
{
    struct delay *delay = data;
    if (pins == TRG) {
        rest(delay, HELD);
        return true;
    }
    if (!(pins & R) && delay->phase != IDLE && !run_delay(delay, step->elapsed_ms))
        return true;
    rest(delay, IDLE);
    return false;
}

static const struct plc_pin off_delay_pins[] = {
    {"trg", PLC_PIN_NEEDED, PLC_DOC("switches on; the time starts when it goes off")},
    {"r", 0, PLC_DOC("clears the time and the output, and wins over trg")},
};

const struct plc_block_type plc_off_delay = {
    .name = "off-delay",
    .aliases = PLC_DOC("TOFD"),
    .doc = PLC_DOC("Comes on with trg, and stays on for t after trg goes off. A new trigger starts "
                   "the time again."),
    .step = step_off_delay,
    PLC_BIT_PINS(off_delay_pins),
    PLC_FIELDS(delay_fields),
    PLC_DATA(struct delay, phase),
    .can_retain = true,
};

enum {
    GENERATOR_EN = 1,
    GENERATOR_INV = 2,
    GENERATOR_R = 4
};

struct generator {
    uint32_t th, tl;
    uint8_t th_base, tl_base;
    uint8_t running, in_pause;
    uint32_t ta;
};

/* What a scan overshoots is carried into the next phase, so the pulses do not drift. */
static void advance_generator(struct generator *generator, uint32_t elapsed_ms)
{
    const uint32_t phase = generator->in_pause ? generator->tl : generator->th;
    const uint32_t next = generator->in_pause ? generator->th : generator->tl;
    if (generator->ta > phase) /* the preset was shortened: that is no overshoot */
        generator->ta = phase;
    generator->ta += elapsed_ms;
    if (generator->ta < phase)
        return;

    generator->ta -= phase;
    if (generator->ta >= next && generator->ta - next >= phase) /* whole periods in one scan */
        generator->ta = phase + next > 0 ? generator->ta % (phase + next) : 0;
    if (generator->ta >= next)
        generator->ta -= next;
    else
        generator->in_pause = !generator->in_pause;
}

static bool step_pulse_generator(void *data, uint32_t pins, const struct plc_step *step)
{
    struct generator *generator = data;
    if (!(pins & GENERATOR_EN) || pins & GENERATOR_R) {
        generator->running = generator->in_pause = false;
        generator->ta = 0;
        return false;
    }
    advance_generator(generator, generator->running ? step->elapsed_ms : 0);
    generator->running = true;
    const bool high = !generator->in_pause && generator->th > 0;
    return pins & GENERATOR_INV ? !high : high;
}

static const struct plc_pin generator_pins[] = {
    {"en", PLC_PIN_NEEDED, PLC_DOC("pulses while this is on")},
    {"inv", 0, PLC_DOC("inverts the output while enabled")},
    {"r", 0, PLC_DOC("holds the output off, and wins over en")},
};

static const struct plc_field generator_fields[] = {
    {.name = "th",
     .label = "TH ",
     PLC_TIME_MEMBER(struct generator, th, th_base),
     .initial = 1000,
     .doc = PLC_DOC("the pulse")},
    {.name = "tl",
     .label = "TL ",
     PLC_TIME_MEMBER(struct generator, tl, tl_base),
     .initial = 1000,
     .doc = PLC_DOC("the pause")},
    {.name = "ta",
     .label = "Ta ",
     .role = PLC_ACTUAL,
     PLC_TIME_MEMBER(struct generator, ta, th_base),
     .doc = PLC_DOC("the time in this pulse or pause")},
};

const struct plc_block_type plc_pulse_generator = {
    .name = "pulse-generator",
    .aliases = PLC_DOC("BLNK"),
    .doc = PLC_DOC("On for th and off for tl, in turn, starting with th. It does not drift, "
                   "whatever the scan time."),
    .step = step_pulse_generator,
    PLC_BIT_PINS(generator_pins),
    PLC_FIELDS(generator_fields),
    PLC_DATA(struct generator, running),
    .can_retain = true,
};
