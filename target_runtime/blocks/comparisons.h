/* The compare block, which the scan runs in line. */
#ifndef PLC_BLOCKS_COMPARISONS_H
#define PLC_BLOCKS_COMPARISONS_H

#include "target_runtime/blocks/analog.h"

struct plc_comparison {
    int32_t gain, offset;
    uint8_t relation, unscaled_pins, decimals;
    uint8_t spare[4];
    uint8_t q;
    int32_t ax;
};

/* In 64 bits, so that the longest times compare as well. */
static inline int64_t plc_wide_operand(const struct plc_step *step, unsigned pin)
{
    const uint32_t operand = step->word_pins[pin];
    if (operand & PLC_OPERAND_SHORT)
        return (int16_t)plc_le16(step->memory + operand - PLC_OPERAND_SHORT);
    if (operand & PLC_OPERAND_UNSIGNED)
        return plc_le32(step->memory + operand - PLC_OPERAND_UNSIGNED);
    return (int32_t)plc_le32(step->memory + operand);
}

static inline bool plc_step_compare(void *data, uint32_t pins, const struct plc_step *step)
{
    /* A relation's index plus 1 has a bit for each outcome that it accepts. */
    enum {
        LESS = 1,
        EQUAL = 2,
        GREATER = 4
    };
    struct plc_comparison *block = data;
    int64_t x = plc_wide_operand(step, 0);
    int64_t y = plc_wide_operand(step, 1);
    if (block->gain != 100 || block->offset != 0) {
        if (!(block->unscaled_pins & 1))
            x = plc_scale(plc_word_pin(step, 0), block->gain, block->offset);
        if (!(block->unscaled_pins & 2))
            y = plc_scale(plc_word_pin(step, 1), block->gain, block->offset);
    }
    block->ax = (int32_t)(x < INT32_MAX ? x : INT32_MAX);
    if (pins)
        block->q = ((block->relation + 1) & (x < y ? LESS : x > y ? GREATER : EQUAL)) != 0;
    return block->q;
}

#endif
