/* Contacts and coils whose operand is more than an address, and those with a memory. */
#include "target_runtime/ladder/machine.h"

void plc_do_nothing(struct plc_execution *exec)
{
}

void plc_do_level(struct plc_execution *exec)
{
    exec->closes = plc_get(exec, 0) != exec->variant;
}

/* With PLC_OPTION, it did not look while its step was off, so what it finds at first is no edge. */
void plc_do_edge(struct plc_execution *exec)
{
    uint8_t *last = exec->state;
    const bool level = plc_get(exec, 0);
    exec->closes = level != *last && level != exec->variant &&
                   !(exec->head & PLC_OPTION && exec->machine->flow.step.is_opening);
    *last = level;
}

void plc_do_input_now(struct plc_execution *exec)
{
    const struct plc_ladder_step *step = exec->machine->step;
    uint8_t level = (uint8_t)plc_get(exec, 0);
    step->services->read_input(step->context,
                               (unsigned)exec->operands[0].address - step->ladder->inputs, &level);
    exec->closes = level != exec->variant;
}

void plc_do_out(struct plc_execution *exec)
{
    plc_put(exec, 0, exec->is_powered);
}

void plc_do_out_now(struct plc_execution *exec)
{
    const struct plc_ladder_step *step = exec->machine->step;
    plc_do_out(exec);
    step->services->write_output(step->context,
                                 (unsigned)exec->operands[0].address - step->ladder->outputs);
}

/* A step that closes is not scanned again, so a pulse would stay on. */
void plc_do_pulse(struct plc_execution *exec)
{
    plc_put(exec, 0,
            exec->is_powered != exec->was_powered && exec->is_powered != exec->variant &&
                !exec->machine->flow.step.is_closing);
}

void plc_do_alternate(struct plc_execution *exec)
{
    plc_put(exec, 0, !plc_get(exec, 0));
}

void plc_do_latch(struct plc_execution *exec)
{
    plc_put(exec, 0, exec->variant);
}

void plc_do_clear_word(struct plc_execution *exec)
{
    plc_put(exec, 0, 0);
}
