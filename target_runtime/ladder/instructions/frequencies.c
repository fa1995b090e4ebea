/* PWM on an output's timer, and FRQM on an input's counter. */
#include "target_runtime/base/value.h"
#include "target_runtime/ladder/instructions/edge_count.h"

#define TENTHS_HZ_MAX 1000000

struct modulation {
    uint8_t was_powered, is_sending;
};

void plc_do_modulate(struct plc_execution *exec)
{
    const struct plc_ladder_step *step = exec->machine->step;
    struct modulation *modulation = exec->state;
    const uint32_t tenths_hz =
        exec->is_powered ? (uint32_t)plc_clamp(plc_get(exec, 1), 0, TENTHS_HZ_MAX) : 0;
    /* One that is off leaves the output to any other. */
    if (tenths_hz > 0 || modulation->is_sending)
        modulation->is_sending = step->services->modulate(
            step->context, (unsigned)exec->operands[2].address - step->ladder->outputs, tenths_hz,
            (uint16_t)plc_clamp(plc_get(exec, 0), 0, UINT16_MAX));
}

/* Pulses are timed by the scans that see them, so a short gate would be coarse. */
#define GATE_MIN_US 200000U
#define SILENCE_US 2000000U

struct meter {
    struct plc_continued_state continued;
    struct plc_edge_count edge_count;
    uint32_t pulses, opened_us, seen_us;
    uint8_t is_open;
};
PLC_STATE_FITS(struct meter, PLC_METER_STATE);

void plc_do_measure(struct plc_execution *exec)
{
    enum {
        PULSES,
        PRECISION,
        RESULT,
        INPUT
    };
    struct meter *meter = exec->state;
    const int32_t pulses = plc_count_edges(exec, INPUT, &meter->edge_count, PLC_COUNT_RISING);
    const uint32_t now_us = exec->machine->began_us;
    if (!exec->is_powered || !exec->was_powered) {
        meter->is_open = false;
        meter->seen_us = now_us;
    } else if (pulses <= 0 && now_us - meter->seen_us >= SILENCE_US) {
        meter->is_open = false;
        meter->seen_us = now_us;
        plc_put(exec, RESULT, 0);
    }
    if (!exec->is_powered || pulses <= 0)
        return;

    const uint32_t gate_us = now_us - meter->opened_us;
    meter->seen_us = now_us;
    meter->pulses += (uint32_t)pulses;
    if (meter->is_open && (meter->pulses < plc_get(exec, PULSES) || gate_us < GATE_MIN_US))
        return;
    if (meter->is_open) {
        const double scale = 1e6 * (double)plc_clamp(plc_get(exec, PRECISION), 1, 10000);
        plc_put(exec, RESULT,
                plc_clamp((int64_t)(meter->pulses * scale / gate_us + 0.5), 0, INT32_MAX));
    }
    meter->is_open = true;
    meter->pulses = 0;
    meter->opened_us = now_us;
}
