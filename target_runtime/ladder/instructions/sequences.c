/*
 * BLOCKs. All of one is scanned every time, but only the item whose turn it is runs. An item that
 * has nothing to wait for hands on within the same scan.
 */
#include "target_runtime/base/value.h"
#include "target_runtime/ladder/machine.h"

#define RUNNING_MAX 8U

enum {
    STOPS_AFTER_ITEM,
    STOPS_AT_ONCE,
    STOPS_FOR_GOOD
};

/* They count from 1. NULL if there is none such. */
static struct plc_sequence *sequence_at(const struct plc_machine *machine, int64_t number)
{
    const struct plc_ladder *ladder = machine->step->ladder;
    struct plc_sequence *all = (void *)(machine->memory + ladder->state + PLC_LADDER_STATE_SIZE);
    return number >= 1 && number <= ladder->sequence_count ? &all[number - 1] : NULL;
}

static bool has_room(const struct plc_machine *machine)
{
    unsigned running = 0;
    for (unsigned number = 1; sequence_at(machine, number); number++)
        running += sequence_at(machine, number)->item > 0;
    return running < RUNNING_MAX;
}

/* Once begun it goes on whatever its rung does, but it ends with the step that it stands in. */
void plc_do_open_sequence(struct plc_execution *exec)
{
    struct plc_machine *machine = exec->machine;
    struct plc_sequence *sequence = machine->sequence = sequence_at(machine, plc_get(exec, 0));
    if (sequence && machine->flow.step.is_closing)
        *sequence = (struct plc_sequence){0};
    else if (sequence && sequence->item == 0 && exec->is_powered && has_room(machine))
        *sequence = (struct plc_sequence){.item = 1};
    machine->item = 0;
    machine->skips_item = false;
    machine->flow.buses = 2 * machine->flow.buses + (sequence && sequence->item > 0);
    machine->flow.rung = 1;
}

void plc_do_end_sequence(struct plc_execution *exec)
{
    struct plc_machine *machine = exec->machine;
    struct plc_sequence *sequence = machine->sequence;
    machine->sequence = NULL;
    plc_do_close_bus(exec);
    if (!sequence)
        return;
    if (sequence->item > machine->item)
        *sequence = (struct plc_sequence){0};
    const unsigned special = PLC_SPECIAL_BLOCKS + (unsigned)(sequence - sequence_at(machine, 1));
    plc_set_relay(machine, special, sequence->item > 0);
    plc_set_register(machine, special, sequence->item);
}

void plc_do_skip(struct plc_execution *exec)
{
    exec->machine->skips_item |= plc_get(exec, 0) != 0;
}

bool plc_begin_item(struct plc_execution *exec)
{
    struct plc_machine *machine = exec->machine;
    struct plc_sequence *sequence = machine->sequence;
    const bool is_skipped = machine->skips_item;
    const bool has_turn = sequence && ++machine->item == sequence->item && !sequence->is_held;
    machine->skips_item = false;
    exec->is_resumed = exec->was_powered = has_turn && sequence->is_waiting;
    if (has_turn && is_skipped && !exec->is_resumed) {
        plc_end_item(exec);
        return exec->is_powered = false;
    }
    exec->is_powered = has_turn && (exec->is_powered || exec->is_resumed);
    return has_turn;
}

static void hand_on(struct plc_sequence *sequence)
{
    *sequence = (struct plc_sequence){.item = (uint16_t)(sequence->item + 1),
                                      .is_held = sequence->is_held | sequence->holds_next};
}

void plc_end_item(const struct plc_execution *exec)
{
    struct plc_sequence *sequence = exec->machine->sequence;
    if (sequence && exec->is_busy)
        sequence->is_waiting = true;
    else if (sequence && sequence->item > 0)
        hand_on(sequence);
}

void plc_do_wait_for_post(struct plc_execution *exec)
{
    exec->is_busy = !plc_get(exec, 0);
    plc_put(exec, 0, 0);
}

void plc_do_wait(struct plc_execution *exec)
{
    struct plc_sequence *sequence = exec->machine->sequence;
    if (!sequence)
        return;
    if (exec->is_resumed)
        sequence->progress = plc_add_times(sequence->progress, exec->machine->step->elapsed_ms);
    exec->is_busy = sequence->progress <
                    plc_get(exec, 0) * (plc_has_operand(exec->type, 1) ? plc_get(exec, 1) : 1);
}

void plc_do_stop_sequence(struct plc_execution *exec)
{
    struct plc_sequence *sequence = sequence_at(exec->machine, plc_get(exec, 0));
    const int64_t mode = plc_get(exec, 1);
    if (!sequence || sequence->item == 0)
        return;
    if (mode == STOPS_FOR_GOOD)
        *sequence = (struct plc_sequence){0};
    else if (mode == STOPS_AFTER_ITEM && sequence->is_waiting)
        sequence->holds_next = true;
    else
        sequence->is_held = true;
}

void plc_do_resume_sequence(struct plc_execution *exec)
{
    struct plc_sequence *sequence = sequence_at(exec->machine, plc_get(exec, 0));
    if (!sequence)
        return;
    if (sequence->is_held && sequence->is_waiting && plc_get(exec, 1) == 1)
        hand_on(sequence);
    sequence->is_held = sequence->holds_next = false;
}
