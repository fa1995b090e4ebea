/*
 * STL steps. One that is off is jumped over, so several may drive the same coil. When it goes off,
 * it is passed once more without power, which clears its coils and timers.
 */
#include "target_runtime/ladder/machine.h"

void plc_do_open_step(struct plc_execution *exec)
{
    struct plc_control_flow *flow = &exec->machine->flow;
    uint8_t *is_open = exec->state;
    const bool is_on = plc_get(exec, 0);
    if (!is_on && !*is_open) {
        plc_go_to_label(exec->machine, plc_get(exec, 1));
        return;
    }
    flow->step = (struct plc_open_step){flow->next, is_open, exec->operands[0].address,
                                        .is_opening = !*is_open, .is_closing = !is_on};
    flow->rung = 1;
    flow->gates = is_on;
    *is_open = is_on;
}

void plc_do_end_step(struct plc_execution *exec)
{
    struct plc_machine *machine = exec->machine;
    struct plc_control_flow *flow = &machine->flow;
    struct plc_open_step *step = &flow->step;
    flow->rung = 1;
    if (step->body && !step->is_closing && !step->closes_later && !machine->memory[step->bit]) {
        step->is_closing = true;
        *step->is_open = false;
        flow->gates = 0;
        plc_go_to(machine, step->body);
        return;
    }
    *step = (struct plc_open_step){0};
    flow->gates = 1;
    if (flow->is_sweeping)
        plc_leave(machine);
}

/*
 * With PLC_OPTION the next step stands earlier, and so starts in the next scan. This one closes
 * just before that, or a coil that both drive would drop out for a scan.
 */
void plc_do_pass_on(struct plc_execution *exec)
{
    struct plc_open_step *step = &exec->machine->flow.step;
    if (step->body)
        plc_store_bit(exec->machine, step->bit, false);
    step->closes_later |= (exec->head & PLC_OPTION) != 0;
    plc_put(exec, 0, 1);
}

/* Before the program, for each step. */
void plc_do_sweep_step(struct plc_execution *exec)
{
    struct plc_machine *machine = exec->machine;
    const uint8_t *is_open = exec->state;
    if (plc_get(exec, 0))
        plc_report(machine, PLC_SPECIAL_STEP, (uint32_t)plc_get(exec, 2));
    else if (*is_open && plc_enter(machine, plc_get(exec, 1), machine->flow.next))
        machine->flow.is_sweeping = true;
}
