/*
 * Pulse trains. The block follows its train by the scan's clock, which gives its output. Where the
 * board's timer sends the train, that alone says how far it has come.
 */
#include "target_runtime/blocks/catalog.h"
#include "target_runtime/blocks/counting.h"

enum {
    TRG = 1,
    R = 2
};
enum sender {
    NOBODY,
    SCAN,
    BOARD
};

#define HZ_MAX 100000

struct train {
    int32_t pulses, start_hz, end_hz;
    uint32_t ramp_ms;
    uint8_t base, steps, duty;
    uint8_t output; /* plus 1; 0 if the scan sends it */
    uint8_t spare[2];
    uint8_t last_trg, sender;
    int32_t count;
    struct plc_train under_way;
    struct plc_train_cursor cursor;
};

static void begin(struct train *block, const struct plc_step *step)
{
    block->under_way = (struct plc_train){(uint32_t)block->pulses,
                                          (uint32_t)block->start_hz,
                                          (uint32_t)block->end_hz,
                                          (uint16_t)block->ramp_ms,
                                          block->steps,
                                          block->duty > 0 ? block->duty : 50};
    block->cursor = plc_train_begin(&block->under_way);
    block->count = 0;
    block->sender = SCAN;
    if (block->output > 0)
        block->sender = PLC_HAS_FAST_IO && step->services->send_train(
                                               step->context, block->output - 1U, &block->under_way)
                            ? BOARD
                            : NOBODY;
}

static void end(struct train *block, const struct plc_step *step)
{
    if (PLC_HAS_FAST_IO && block->sender == BOARD)
        step->services->send_train(step->context, block->output - 1U, NULL);
    block->sender = NOBODY;
}

static void carry_on(struct train *block, const struct plc_step *step)
{
    plc_train_advance(&block->under_way, &block->cursor, step->elapsed_ms * 1000);
    uint32_t sent = block->cursor.sent;
    const bool runs = PLC_HAS_FAST_IO && block->sender == BOARD
                          ? step->services->train_runs(step->context, block->output - 1U, &sent)
                          : block->cursor.hz > 0;
    block->count = (int32_t)(sent % (PLC_COUNT_MAX + 1U));
    if (!runs)
        end(block, step);
}

static bool step_train(void *data, uint32_t pins, const struct plc_step *step)
{
    struct train *block = data;
    const bool triggered = plc_rose(&block->last_trg, pins & TRG);
    if (block->sender != NOBODY)
        carry_on(block, step);
    if (pins & R) {
        end(block, step);
        block->count = 0;
    } else if (triggered && block->sender == NOBODY) {
        begin(block, step);
    }
    return block->sender != NOBODY && plc_train_is_high(&block->under_way, &block->cursor);
}

static const struct plc_pin train_pins[] = {
    {"trg", PLC_PIN_NEEDED, "its rising edge starts a train, unless one is under way"},
    {"r", 0, "ends the train at once, and clears the count"},
};

#define HZ(member) PLC_MEMBER(struct train, member), PLC_RANGE(1, HZ_MAX)
#define SHARED_FIELDS                                                                              \
    {PLC_NAMED("pulses", Num, "how many; 0 runs until r"),                                         \
     PLC_COUNT_MEMBER(struct train, pulses)},                                                      \
        {PLC_NAMED("count", Cnt, "the whole pulses sent"), .role = PLC_ACTUAL,                     \
         PLC_COUNT_MEMBER(struct train, count)},                                                   \
    {                                                                                              \
        PLC_NAMED("output", HIDDEN, "the board's output"),                                         \
            .role = PLC_INTERNAL, PLC_MEMBER(struct train, output), PLC_RANGE(0, UINT8_MAX)        \
    }
#define FREQUENCY_FIELD                                                                            \
    {                                                                                              \
        PLC_NAMED_AT("frequency", Hz, 1, "in Hz"), HZ(end_hz)                                      \
    }

static const struct plc_field plain_fields[] = {SHARED_FIELDS, FREQUENCY_FIELD};

const struct plc_block_type plc_pulse_train = {
    PLC_ABOUT(step_train, "pulse-train", "PTO",
              "Sends an exact number of square pulses. Wired straight to an output, it uses the "
              "board's timer there. A changed parameter counts for the next train.",
              "trg = I1\nr = I2\npulses = 2000\nfrequency = 5000\n\n[outputs]\nQ1 = B1"),
    PLC_BIT_PINS(train_pins),
    PLC_FIELDS(plain_fields),
    PLC_DATA(struct train, last_trg),
    .traits = PLC_SENDS_TRAIN,
};

static const struct plc_field duty_fields[] = {
    SHARED_FIELDS,
    FREQUENCY_FIELD,
    {PLC_NAMED_AT("duty", Duty, 50, "the high part, in percent"), PLC_MEMBER(struct train, duty),
     PLC_RANGE(1, 100)},
};

const struct plc_block_type plc_pulse_train_duty = {
    PLC_ABOUT(step_train, "pulse-train-duty", "",
              "A pulse-train with a duty cycle. In apb it is also written PWM.",
              "trg = I1\nr = I2\nfrequency = 2000\nduty = 30\n\n[outputs]\nQ1 = B1"),
    PLC_BIT_PINS(train_pins),
    PLC_FIELDS(duty_fields),
    PLC_DATA(struct train, last_trg),
    .traits = PLC_SENDS_TRAIN,
};

static const struct plc_field ramp_fields[] = {
    SHARED_FIELDS,
    {PLC_NAMED_AT("sf", SF, 100, "the first frequency, in Hz"), HZ(start_hz)},
    {PLC_NAMED_AT("ef", EF, 1000, "the top frequency, in Hz"), HZ(end_hz)},
    {PLC_NAMED_AT("t", T, 1000, "the length of each ramp"),
     PLC_SPAN_MEMBER(struct train, ramp_ms, base, 1, 60000)},
    {PLC_NAMED_AT("n", N, 10, "the steps in each ramp"), PLC_MEMBER(struct train, steps),
     PLC_RANGE(1, 100)},
};

const struct plc_block_type plc_pulse_train_ramp = {
    PLC_ABOUT(
        step_train, "pulse-train-ramp", "ACC",
        "A pulse-train that climbs from sf to ef in n even steps of t / n, and comes down the same "
        "way to end on its last pulse. A train too short for that turns back halfway.",
        "trg = I1\npulses = 10000\nsf = 500\nef = 5000\nt = 400ms\n\n[outputs]\nQ1 = B1"),
    PLC_BIT_PINS(train_pins),
    PLC_FIELDS(ramp_fields),
    PLC_DATA(struct train, last_trg),
    .traits = PLC_SENDS_TRAIN,
};
