/* The scan: contacts and coils in place, and every other instruction through its table row. */
#include "target_runtime/ladder/machine.h"

/* Returns whether the instruction is to run at all. */
static bool recall_power(struct plc_act *act)
{
    struct plc_lasting *lasting = act->state;
    uint8_t *was_powered = act->state;
    if (act->type->kind == PLC_LASTS) {
        act->is_new_scan = lasting->scan_number != act->machine->state->scan_number;
        lasting->scan_number = act->machine->state->scan_number;
    }
    act->was_powered = *was_powered;
    if (act->head & PLC_UNATTENDED)
        return act->is_powered = act->was_powered && act->is_new_scan;
    *was_powered = act->is_powered;
    return !(act->head & PLC_ON_EDGE) || !act->was_powered;
}

static void run_output(struct plc_act *act, bool is_sound)
{
    const bool remembers = act->type->kind != PLC_ACTS || act->head & PLC_ON_EDGE;
    const bool is_item = act->head & PLC_AS_ITEM;
    const bool is_due = is_item || !remembers || !act->state || recall_power(act);
    if (is_due && is_sound && (act->is_powered || act->type->kind != PLC_ACTS)) {
        act->machine->work += act->counts[0];
        act->type->run(act);
    }
    if (is_item)
        plc_end_item(act);
}

static const uint16_t *begin_act(struct plc_act *act, struct plc_machine *machine,
                                 const uint16_t *code)
{
    const struct plc_instruction *type = plc_instruction_of(*code & PLC_LADDER_OPCODE);
    act->machine = machine;
    act->start = code;
    act->type = type;
    act->head = *code++;
    act->width = type->width;
    act->variant = type->variant;
    act->state = plc_state_size(type, act->head) > 0 ? machine->memory + *code++ : NULL;
    act->counts[0] = act->counts[1] = 0;
    act->is_powered = act->was_powered = act->is_new_scan = act->is_priming = false;
    act->is_resumed = act->closes = act->is_busy = false;
    return code;
}

static void run_long(struct plc_machine *machine)
{
    struct plc_course *course = &machine->course;
    struct plc_act act;
    const uint16_t *operands = begin_act(&act, machine, course->next);
    const unsigned kind = act.type->kind;
    const bool is_contact = plc_is_contact(act.type);
    /* A bad index matters only where there is power, so a contact before it can guard it. */
    act.is_powered =
        is_contact && kind != PLC_ANDS ? course->buses & course->gates & 1 : plc_has_power(course);
    const bool has_turn = !(act.head & PLC_AS_ITEM) || plc_begin_item(&act);
    bool is_sound = true;
    course->next = plc_decode(&act, operands, &is_sound);
    if (!has_turn)
        return;
    if (!is_contact && kind != PLC_STEERS)
        run_output(&act, is_sound);
    else if (is_sound || kind == PLC_STEERS)
        act.type->run(&act);

    if (kind == PLC_LOADS)
        course->rung = 2 * course->rung + act.closes;
    else if (kind == PLC_ANDS)
        course->rung &= ~1U | act.closes;
    else if (kind == PLC_ORS)
        course->rung |= act.closes;
}

/* Runs up to the next long instruction, or HALT. */
static void run_short(struct plc_machine *machine)
{
    uint8_t *const memory = machine->memory;
    const uint32_t bus = machine->course.buses & machine->course.gates & 1;
    const uint32_t forced = machine->step->forced;
    uint32_t rung = machine->course.rung;
    for (const uint16_t *code = machine->course.next;; code += 2) {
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
            machine->course.rung = rung;
            machine->course.next = code;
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
    machine->course = (struct plc_course){1, 1, 1, .next = machine->run_from};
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
        struct plc_act act;
        bool is_sound = true;
        code = plc_decode(&act, begin_act(&act, &machine, code), &is_sound);
        act.is_priming = true;
        if (act.type->kind == PLC_LASTS && is_sound)
            act.type->run(&act);
    }
}

enum plc_status plc_ladder_scan(const struct plc_ladder_step *step)
{
    struct plc_machine machine;
    set_up(&machine, step);
    plc_refresh_specials(&machine);
    for (run_short(&machine); *machine.course.next != PLC_SHORT_HALT; run_short(&machine))
        run_long(&machine);
    return machine.status;
}
