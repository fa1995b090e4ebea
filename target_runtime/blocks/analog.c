/* Blocks that judge analog values, in integers, so that every port gives the same result. */
#include "target_runtime/blocks/catalog.h"

enum {
    R = 1
};

/* The widest ranges of any vendor; a dialect warns of values past its own. */
#define GAIN_MAX 1000000
#define LEVEL_MAX 2000000

struct threshold {
    int32_t on, off, gain, offset;
    uint8_t decimals;
    uint8_t spare[2];
    uint8_t q;
    int32_t ax;
};

/* value x gain + offset, with the product rounded to the nearest integer and halves upward. */
static int32_t scale(int32_t value, int32_t gain_hundredths, int32_t offset)
{
    const int64_t product = (int64_t)value * gain_hundredths + 50;
    const int64_t rounded = (product < 0 ? product - 99 : product) / 100;
    return (int32_t)plc_clamp(rounded + offset, INT32_MIN, INT32_MAX);
}

static bool step_analog_threshold(void *data, uint32_t pins, const struct plc_step *step)
{
    struct threshold *block = data;
    block->ax = scale(plc_word_pin(step, 0), block->gain, block->offset);
    if (pins & R)
        block->q = false;
    else if (block->on < block->off)
        block->q = block->ax >= block->on && block->ax < block->off;
    else
        block->q = block->ax > (block->q ? block->off : block->on);
    return block->q;
}

static const struct plc_pin threshold_bit_pins[] = {{"r", 0, PLC_DOC("holds the output off")}};
static const struct plc_pin threshold_word_pins[] = {
    {"ax", PLC_PIN_NEEDED, PLC_DOC("the analog value")},
};

#define SCALED(member)                                                                             \
    PLC_MEMBER(struct threshold, member), .format = PLC_SCALED,                                    \
                                          .companion = offsetof(struct threshold, decimals)
#define WITHIN(limit) .min = -(limit), .max = (limit)

static const struct plc_field threshold_fields[] = {
    {.name = "on",
     .label = "On ",
     SCALED(on),
     WITHIN(LEVEL_MAX),
     .doc = PLC_DOC("the on threshold")},
    {.name = "off",
     .label = "Off",
     SCALED(off),
     WITHIN(LEVEL_MAX),
     .doc = PLC_DOC("the off threshold")},
    {.name = "ax",
     .label = "Ax ",
     .role = PLC_ACTUAL,
     SCALED(ax),
     WITHIN(LEVEL_MAX),
     .doc = PLC_DOC("the input after gain and offset")},
    {.name = "gain",
     .label = "A  ",
     PLC_MEMBER(struct threshold, gain),
     .format = PLC_HUNDREDTHS,
     WITHIN(GAIN_MAX),
     .initial = 100,
     .doc = PLC_DOC("multiplies the input")},
    {.name = "offset",
     .label = "B  ",
     PLC_MEMBER(struct threshold, offset),
     WITHIN(LEVEL_MAX),
     .doc = PLC_DOC("is added after the gain")},
    {.name = "p",
     .label = "Dec",
     PLC_MEMBER(struct threshold, decimals),
     .max = 3,
     .doc = PLC_DOC("decimals shown in a message; never changes a result")},
};

const struct plc_block_type plc_analog_threshold = {
    .name = "analog-threshold",
    .aliases = PLC_DOC("THRD"),
    .doc = PLC_DOC(
        "Scales ax by gain and offset, to the nearest integer. With on >= off, it comes on above "
        "on and goes off at or below off. With on < off, it is on while on <= ax < off."),
    .step = step_analog_threshold,
    PLC_BIT_PINS(threshold_bit_pins),
    PLC_WORD_PINS(threshold_word_pins),
    PLC_FIELDS(threshold_fields),
    PLC_DATA(struct threshold, q),
};
