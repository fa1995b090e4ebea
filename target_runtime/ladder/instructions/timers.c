/* Timers, counters and precise timers. Each has a contact, and a value in a register. */
#include "target_runtime/base/value.h"
#include "target_runtime/ladder/machine.h"

enum {
    CONTACT,
    PRESET
};

struct timer {
    struct plc_continued_state continued;
    int16_t preset;
    uint8_t base_ms, odd_ms;
};
PLC_STATE_FITS(struct timer, PLC_TIMER_STATE);

void plc_do_timer(struct plc_execution *exec)
{
    enum {
        BASE = 2,
        VALUE
    };
    struct timer *timer = exec->state;
    if (exec->is_priming)
        return;
    if (!(exec->head & PLC_UNATTENDED)) {
        timer->preset = (int16_t)plc_get(exec, PRESET);
        timer->base_ms = (uint8_t)plc_get(exec, BASE);
    }
    int64_t value = plc_get(exec, VALUE);
    if (exec->was_powered && exec->is_new_scan && timer->base_ms > 0) {
        const uint32_t ms = timer->odd_ms + exec->machine->step->elapsed_ms;
        value = plc_clamp(value + ms / timer->base_ms, INT16_MIN, INT16_MAX);
        timer->odd_ms = (uint8_t)(ms % timer->base_ms);
    }
    const bool accumulates = exec->variant;
    if (!exec->is_powered && !accumulates)
        value = timer->odd_ms = 0;
    plc_put(exec, VALUE, value);
    plc_put(exec, CONTACT,
            (exec->is_powered || (accumulates && value > 0)) && value >= timer->preset);
}

void plc_do_reset_counter(struct plc_execution *exec)
{
    plc_put(exec, 0, 0);
    plc_put(exec, 1, 0);
}

void plc_do_reset_timer(struct plc_execution *exec)
{
    ((struct timer *)exec->state)->odd_ms = 0;
    plc_do_reset_counter(exec);
}

/*
 * 16 bits stop at their ends; 32 bits wrap. With PLC_OPTION it stands in an interrupt routine,
 * where no scan shows it a rung that is off, so each run counts.
 */
void plc_do_counter(struct plc_execution *exec)
{
    enum {
        VALUE = 2
    };
    const bool counts_down = exec->variant;
    const int64_t preset = plc_get(exec, PRESET);
    int64_t value = plc_get(exec, VALUE);
    const bool counts = exec->is_powered && (!exec->was_powered || exec->head & PLC_OPTION);
    if (counts) {
        value += counts_down ? -1 : 1;
        value = exec->width == 1 ? plc_clamp(value, INT16_MIN, INT16_MAX) : plc_wrap(value, 2);
        plc_put(exec, VALUE, value);
    }
    const bool awaits_first_count = preset == 0 && value == 0 && !plc_get(exec, CONTACT) && !counts;
    plc_put(exec, CONTACT,
            (counts_down ? value <= preset : value >= preset) && !awaits_first_count);
}

struct precise_timer {
    uint8_t was_powered, runs, repeats, has_run_out;
    int32_t preset;
};
PLC_STATE_FITS(struct precise_timer, PLC_PRECISE_STATE);

/* With PLC_OPTION it stands in an interrupt routine, where no scan shows it a rung that is off. */
void plc_do_start_precise(struct plc_execution *exec)
{
    enum {
        VALUE = 2
    };
    struct precise_timer *timer = exec->state;
    const bool is_in_routine = exec->head & PLC_OPTION;
    timer->repeats = exec->is_powered && exec->was_powered && !is_in_routine;
    if (is_in_routine)
        timer->was_powered = exec->was_powered;
    /* A time no longer than a scan is up before the rung has shown that it stays on. */
    timer->runs |= timer->repeats && timer->has_run_out;
    if (timer->repeats && timer->has_run_out)
        plc_put(exec, VALUE, 0);
    timer->has_run_out = false;
    if (!exec->is_powered || timer->repeats)
        return;
    timer->runs = true;
    timer->preset = (int32_t)plc_clamp(plc_get(exec, PRESET), 1, INT32_MAX);
    plc_put(exec, CONTACT, 0);
    plc_put(exec, VALUE, 0);
}

void plc_do_stop_precise(struct plc_execution *exec)
{
    struct precise_timer *timer = exec->state;
    timer->runs = timer->has_run_out = false;
}

void plc_do_reset_precise(struct plc_execution *exec)
{
    plc_do_stop_precise(exec);
    plc_do_reset_counter(exec);
}

/* Before the program, so that its interrupt comes with the others. */
void plc_do_time_precise(struct plc_execution *exec)
{
    enum {
        VALUE = 1,
        CHANNEL
    };
    struct precise_timer *timer = exec->state;
    if (!timer->runs || timer->preset <= 0)
        return;
    const int64_t value = plc_get(exec, VALUE) + exec->machine->step->elapsed_ms;
    const bool is_due = value >= timer->preset;
    timer->runs = !is_due || timer->repeats;
    timer->has_run_out = !timer->runs;
    plc_put(exec, VALUE, timer->runs ? value % timer->preset : timer->preset);
    if (!is_due)
        return;
    plc_put(exec, CONTACT, 1);
    plc_raise(exec->machine, PLC_TIMER_INTERRUPTS + (unsigned)plc_get(exec, CHANNEL),
              timer->repeats ? (uint32_t)(value / timer->preset) : 1);
}
