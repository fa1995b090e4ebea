/* Jumps and calls, and the watchdog that ends a scan which does not end by itself. */
#include "target_runtime/base/value.h"
#include "target_runtime/ladder/machine.h"

/*
 * The watchdog goes by the clock, and also by the code that has run, at about a fast board's pace.
 * That ends a loop where time stands still, as it does in the simulator.
 */
#define WORDS_PER_MS 25000U
#define WATCHDOG_MIN_MS 10
#define WATCHDOG_MAX_MS 2000
#define JUMPS_PER_LOOK 32U

void plc_abort(struct plc_machine *machine, enum plc_status status)
{
    const struct plc_ladder *ladder = machine->step->ladder;
    machine->status = status;
    machine->flow.next = plc_code_of(ladder) + ladder->code_words - 1;
}

void plc_spend(struct plc_machine *machine, uint32_t work)
{
    const struct plc_ladder_step *step = machine->step;
    const uint32_t limit_ms = (uint32_t)plc_clamp(
        plc_le16(machine->memory + step->ladder->sfd + (size_t)2 * PLC_SFD_WATCHDOG),
        WATCHDOG_MIN_MS, WATCHDOG_MAX_MS);
    machine->work += work;
    if (machine->work > limit_ms * WORDS_PER_MS ||
        (++machine->jumps % JUMPS_PER_LOOK == 0 &&
         step->services->micros(step->context) - machine->began_us > limit_ms * 1000))
        plc_abort(machine, PLC_SCAN_OVERRAN);
}

void plc_go_to(struct plc_machine *machine, const uint16_t *code)
{
    const uint32_t words = (uint32_t)(machine->flow.next - machine->run_from);
    if (machine->status != PLC_OK)
        return;
    machine->flow.next = machine->run_from = code;
    plc_spend(machine, words);
}

void plc_go_to_label(struct plc_machine *machine, int64_t label)
{
    const struct plc_ladder *ladder = machine->step->ladder;
    if (label >= 0 && label < ladder->label_count)
        plc_go_to(machine, plc_code_of(ladder) + plc_labels_of(ladder)[label].offset);
    else
        plc_abort(machine, PLC_IMAGE_INVALID);
    machine->flow.rung = machine->flow.buses = 1;
}

bool plc_enter(struct plc_machine *machine, int64_t label, const uint16_t *back)
{
    if (machine->caller_count == PLC_COUNT(machine->callers))
        return false;
    struct plc_control_flow *caller = &machine->callers[machine->caller_count++];
    *caller = machine->flow;
    caller->next = back;
    machine->flow.gates = 1;
    machine->flow.step = (struct plc_open_step){0};
    machine->flow.is_sweeping = false;
    plc_go_to_label(machine, label);
    return true;
}

bool plc_leave(struct plc_machine *machine)
{
    if (machine->caller_count == 0)
        return false;
    const struct plc_control_flow *caller = &machine->callers[--machine->caller_count];
    const uint16_t *here = machine->flow.next;
    machine->flow = *caller;
    machine->flow.next = here;
    plc_go_to(machine, caller->next);
    return true;
}
