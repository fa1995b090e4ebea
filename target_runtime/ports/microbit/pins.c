/* The terminals: the two buttons, and those edge pins that the display and sensors leave free. */
#include "target_runtime/base/bytes.h"
#include "target_runtime/ports/microbit/drivers.h"
#include "target_runtime/ports/microbit/nrf51.h"

static const struct {
    uint8_t gpio;
    bool on_when_low;
} input_pins[] = {
    {17, true},  /* I1: button A */
    {26, true},  /* I2: button B */
    {3, false},  /* I3: P0 */
    {2, false},  /* I4: P1 */
    {1, false},  /* I5: P2 */
    {18, false}, /* I6: P8 */
    {20, false}, /* I7: P12 */
};

static const uint8_t output_pins[] = {23, 22, 21, 16}; /* Q1 to Q4: P13 to P16 */

struct plc_terminal_counts pins_init(void)
{
    /* Pulled to their off level, so a loose wire reads 0. */
    for (size_t i = 0; i < PLC_COUNT(input_pins); i++)
        GPIO_CONFIG(input_pins[i].gpio) = input_pins[i].on_when_low ? GPIO_PULL_UP : GPIO_PULL_DOWN;
    for (size_t i = 0; i < PLC_COUNT(output_pins); i++) {
        GPIO_OUT_CLEAR = 1U << output_pins[i];
        GPIO_CONFIG(output_pins[i]) = GPIO_OUTPUT;
    }
    return (struct plc_terminal_counts){.inputs = PLC_COUNT(input_pins),
                                        .outputs = PLC_COUNT(output_pins)};
}

void pins_read(void *context, const struct plc_io *inputs)
{
    static uint32_t steady_us[PLC_COUNT(input_pins)]; /* when each was last seen at its level */
    static uint8_t settled[PLC_COUNT(input_pins)];
    static bool has_levels;

    const uint32_t now_us = clock_micros(context);
    const uint32_t levels = GPIO_IN;
    for (size_t i = 0; i < PLC_COUNT(input_pins); i++) {
        const bool level = (levels >> input_pins[i].gpio & 1) != input_pins[i].on_when_low;
        if (!has_levels || level == settled[i] || now_us - steady_us[i] >= inputs->filter_us) {
            settled[i] = level;
            steady_us[i] = now_us;
        }
        if (i < inputs->bit_count)
            inputs->bits[i] = settled[i];
    }
    has_levels = true;
}

void pins_write(void *context, const struct plc_io *outputs)
{
    uint32_t on = 0;
    uint32_t off = 0;
    for (size_t i = 0; i < PLC_COUNT(output_pins); i++) {
        if (i < outputs->bit_count && outputs->bits[i])
            on |= 1U << output_pins[i];
        else
            off |= 1U << output_pins[i];
    }
    /* Off first, so two interlocked outputs are never on together. */
    GPIO_OUT_CLEAR = off;
    GPIO_OUT_SET = on;
}
