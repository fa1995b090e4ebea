/*
 * Interrupts. What raises one is counted as it happens, and its routine runs that often: before
 * the program, at EI, or at its high-speed counter. So a routine never cuts into an instruction.
 */
#include "target_runtime/base/value.h"
#include "target_runtime/ladder/instructions/edge_count.h"

/* After a long stall, catching up on more would only trip the watchdog. */
#define TIMES_MAX 1000U

static bool is_masked(const struct plc_machine *machine, unsigned interrupt)
{
    const unsigned hundreds = interrupt / PLC_INTERRUPT_STRIDE;
    if (plc_relay(machine, PLC_SM_MASK_ALL))
        return true;
    if (interrupt >= PLC_PERIOD_INTERRUPTS)
        return plc_relay(machine, PLC_SM_PERIOD_MASKS + hundreds -
                                      PLC_PERIOD_INTERRUPTS / PLC_INTERRUPT_STRIDE);
    return interrupt < PLC_SEGMENT_INTERRUPTS && plc_relay(machine, PLC_SM_INPUT_MASKS + hundreds);
}

static unsigned pending_count(const struct plc_ladder_state *state)
{
    return state->pending_count <= PLC_PENDING_MAX ? state->pending_count : 0;
}

void plc_raise(struct plc_machine *machine, unsigned interrupt, uint32_t times)
{
    struct plc_ladder_state *state = machine->state;
    const unsigned count = pending_count(state);
    if (times == 0 || is_masked(machine, interrupt))
        return;
    for (unsigned i = 0; state->holds_interrupts && i < count; i++) {
        if (state->pending[i].interrupt == interrupt)
            return;
    }
    if (count < PLC_PENDING_MAX) {
        state->pending[count] = (struct plc_pending){
            (uint16_t)interrupt, (uint16_t)(times < TIMES_MAX ? times : TIMES_MAX)};
        state->pending_count = (uint8_t)(count + 1);
    }
}

static unsigned take_pending(struct plc_ladder_state *state)
{
    const unsigned interrupt = state->pending[0].interrupt;
    if (state->pending[0].times > 1) {
        state->pending[0].times--;
        return interrupt;
    }
    state->pending_count--;
    for (unsigned i = 0; i < state->pending_count; i++)
        state->pending[i] = state->pending[i + 1];
    return interrupt;
}

bool plc_take_interrupt(struct plc_execution *exec)
{
    struct plc_machine *machine = exec->machine;
    const struct plc_ladder *ladder = machine->step->ladder;
    while (pending_count(machine->state) > 0 && !machine->state->holds_interrupts &&
           !machine->flow.is_interrupted && !machine->sequence) {
        const unsigned interrupt = take_pending(machine->state);
        for (unsigned label = 0; label < ladder->label_count; label++) {
            if (plc_labels_of(ladder)[label].interrupt == interrupt &&
                plc_enter(machine, label, exec->start))
                return machine->flow.is_interrupted = true;
        }
    }
    return false;
}

void plc_do_dispatch(struct plc_execution *exec)
{
    plc_take_interrupt(exec);
}

void plc_do_allow_interrupts(struct plc_execution *exec)
{
    exec->machine->state->holds_interrupts = !exec->variant;
    plc_take_interrupt(exec);
}

struct watch {
    struct plc_continued_state continued;
    struct plc_edge_count edge_count;
};
PLC_STATE_FITS(struct watch, PLC_WATCH_STATE);

/* Its operands: the input, the interrupt for its rise, and whether there is a routine for that. */
void plc_do_watch_input(struct plc_execution *exec)
{
    struct plc_edge_count *edge_count = &((struct watch *)exec->state)->edge_count;
    const unsigned rising = (unsigned)plc_get(exec, 1);
    struct plc_edges edges = {0};
    if (plc_get(exec, 2))
        edges = plc_count_both_edges(exec, 0, edge_count);
    else
        edges.late_falls = (uint32_t)plc_clamp(
            plc_count_edges(exec, 0, edge_count, PLC_COUNT_FALLING), 0, TIMES_MAX);
    plc_raise(exec->machine, rising + 1, edges.early_falls);
    plc_raise(exec->machine, rising, edges.rises);
    plc_raise(exec->machine, rising + 1, edges.late_falls);
}

void plc_do_watch_period(struct plc_execution *exec)
{
    uint32_t *waited_ms = exec->state;
    const unsigned interrupt = (unsigned)plc_get(exec, 0);
    const uint32_t period_ms = interrupt % PLC_INTERRUPT_STRIDE;
    if (period_ms == 0)
        return;
    *waited_ms += exec->machine->step->elapsed_ms;
    plc_raise(exec->machine, interrupt, *waited_ms / period_ms);
    *waited_ms %= period_ms;
}
