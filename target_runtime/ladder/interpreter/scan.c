/* The scan: contacts and coils in place, and every other instruction through its table row. */
#include "target_runtime/ladder/machine.h"

/* Returns whether the instruction is to run at all. */
static bool recall_power(struct plc_execution *exec)
{
    struct plc_continued_state *continued = exec->state;
    uint8_t *was_powered = exec->state;
    if (exec->type->kind == PLC_CONTINUES) {
        exec->is_new_scan = continued->scan_number != exec->machine->state->scan_number;
        continued->scan_number = exec->machine->state->scan_number;
    }
    exec->was_powered = *was_powered;
    if (exec->head & PLC_UNATTENDED)
        return exec->is_powered = exec->was_powered && exec->is_new_scan;
    *was_powered = exec->is_powered;
    return !(exec->head & PLC_ON_EDGE) || !exec->was_powered;
}

static void run_output(struct plc_execution *exec, bool is_valid)
{
    const bool remembers = exec->type->kind != PLC_WHILE_ON || exec->head & PLC_ON_EDGE;
    const bool is_item = exec->head & PLC_AS_ITEM;
    const bool is_due = is_item || !remembers || !exec->state || recall_power(exec);
    if (is_due && is_valid && (exec->is_powered || exec->type->kind != PLC_WHILE_ON)) {
        exec->machine->work += exec->counts[0];
        exec->type->run(exec);
    }
    if (is_item)
        plc_end_item(exec);
}

static const uint16_t *begin_execution(struct plc_execution *exec, struct plc_machine *machine,
                                       const uint16_t *code)
{
    const struct plc_instruction *type = plc_instruction_of(*code & PLC_LADDER_OPCODE);
    exec->machine = machine;
    exec->start = code;
    exec->type = type;
    exec->head = *code++;
    exec->width = type->width;
    exec->variant = type->variant;
    exec->state = plc_state_size(type, exec->head) > 0 ? machine->memory + *code++ : NULL;
    exec->counts[0] = exec->counts[1] = 0;
    exec->is_powered = exec->was_powered = exec->is_new_scan = exec->is_priming = false;
    exec->is_resumed = exec->closes = exec->is_busy = false;
    return code;
}

static void run_long(struct plc_machine *machine)
{
    struct plc_control_flow *flow = &machine->flow;
    struct plc_execution exec;
    const uint16_t *operands = begin_execution(&exec, machine, flow->next);
    const unsigned kind = exec.type->kind;
    const bool is_contact = plc_is_contact(exec.type);
    /* A bad index matters only where there is power, so a contact before it can guard it. */
    exec.is_powered =
        is_contact && kind != PLC_ANDS ? flow->buses & flow->gates & 1 : plc_has_power(flow);
    const bool has_turn = !(exec.head & PLC_AS_ITEM) || plc_begin_item(&exec);
    bool is_valid = true;
    flow->next = plc_decode(&exec, operands, &is_valid);
    if (!has_turn)
        return;
    if (!is_contact && kind != PLC_FLOW)
        run_output(&exec, is_valid);
    else if (is_valid || kind == PLC_FLOW)
        exec.type->run(&exec);

    if (kind == PLC_LOADS)
        flow->rung = 2 * flow->rung + exec.closes;
    else if (kind == PLC_ANDS)
        flow->rung &= ~1U | exec.closes;
    else if (kind == PLC_ORS)
        flow->rung |= exec.closes;
}

/* Runs up to the next long instruction, or HALT. */
static void run_short(struct plc_machine *machine)
{
    uint8_t *const memory = machine->memory;
    const uint32_t bus = machine->flow.buses & machine->flow.gates & 1;
    const uint32_t forced = machine->step->forced;
    uint32_t rung = machine->flow.rung;
    for (const uint16_t *code = machine->flow.next;; code += 2) {
        switch (code[0]) {
        case PLC_SHORT_LD:
            rung = 2 * rung + memory[code[1]];
            continue;
        case PLC_SHORT_LDI:
            rung = 2 * rung + (memory[code[1]] ^ 1U);
            continue;
        case PLC_SHORT_AND:
            rung &= memory[code[1]] | ~1U;
            continue;
        case PLC_SHORT_ANI:
            rung &= ~(uint32_t)memory[code[1]];
            continue;
        case PLC_SHORT_OR:
            rung |= memory[code[1]];
            continue;
        case PLC_SHORT_ORI:
            rung |= memory[code[1]] ^ 1U;
            continue;
        case PLC_SHORT_ORB:
            rung = rung >> 1 | (rung & 1);
            code--;
            continue;
        case PLC_SHORT_ANB:
            rung = rung >> 1 & (rung | ~1U);
            code--;
            continue;
        case PLC_SHORT_OUT:
            memory[code[1]] = (uint8_t)(rung & bus);
            break;
        case PLC_SHORT_SET:
        case PLC_SHORT_RST:
            if (!(rung & bus))
                continue;
            memory[code[1]] = code[0] == PLC_SHORT_SET;
            break;
        default:
            machine->flow.rung = rung;
            machine->flow.next = code;
            return;
        }
        if (forced != 0 && forced >> code[1] % 32 & 1)
            machine->step->services->wrote(machine->step->context, code[1], 1);
    }
}

/* The stacks stay as they are, since nothing reads them before it has written them. */
static void set_up(struct plc_machine *machine, const struct plc_ladder_step *step)
{
    machine->step = step;
    machine->memory = step->memory;
    machine->state = (void *)(step->memory + step->ladder->state);
    machine->status = PLC_OK;
    machine->run_from = plc_code_of(step->ladder);
    machine->flow = (struct plc_control_flow){1, 1, 1, .next = machine->run_from};
    machine->caller_count = machine->item = 0;
    machine->sequence = NULL;
    machine->skips_item = false;
    machine->work = machine->jumps = 0;
    machine->began_us = step->services->micros(step->context);
}

void plc_ladder_start(const struct plc_ladder_step *step)
{
    struct plc_machine machine;
    set_up(&machine, step);
    plc_start_specials(&machine);
    const uint16_t *end = machine.run_from + step->ladder->code_words;
    for (const uint16_t *code = machine.run_from; code < end;) {
        if (*code < PLC_FIRST_LONG_OP) {
            code += *code <= PLC_SHORT_RST ? 2 : 1;
            continue;
        }
        struct plc_execution exec;
        bool is_valid = true;
        code = plc_decode(&exec, begin_execution(&exec, &machine, code), &is_valid);
        exec.is_priming = true;
        if (exec.type->kind == PLC_CONTINUES && is_valid)
            exec.type->run(&exec);
    }
}

enum plc_status plc_ladder_scan(const struct plc_ladder_step *step)
{
    struct plc_machine machine;
    set_up(&machine, step);
    plc_refresh_specials(&machine);
    for (run_short(&machine); *machine.flow.next != PLC_SHORT_HALT; run_short(&machine))
        run_long(&machine);
    return machine.status;
}
