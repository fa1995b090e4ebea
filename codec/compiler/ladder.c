/* The LADDER section: what comes before each scan, the listing, and what carries on after it. */
#include <string.h>

#include "codec/compiler/compiler.h"
#include "model/ladder/defaults.h"
#include "model/support/memory.h"
#include "target_runtime/ladder/machine.h"

struct ladder_plan {
    struct plc_ladder head;
    uint16_t *states; /* for each instruction; for a label, that of what watches for it */
    uint16_t *labels; /* for each index that the scan goes to, its place among them plus 1 */
    struct plc_ladder_label *table;
    struct text code;
};

/* The instructions on one timer, ET or HSC share a state. */
static bool shares_state(const struct instruction *instruction)
{
    const unsigned first = instruction->type->operand_types[0];
    return first == PLC_OPERAND_TIMER || first == PLC_OPERAND_FAST || first == PLC_OPERAND_PRECISE;
}

/* What raises a label's interrupt, unless an instruction of the listing does. 0 if there is none.
 */
static unsigned watcher_of(const struct instruction *label)
{
    if (!label->is_label || label->label >= PLC_INTERRUPTS_END)
        return 0;
    if (label->label >= PLC_PERIOD_INTERRUPTS)
        return PLC_DO_WATCH_PERIOD;
    return label->label < PLC_SEGMENT_INTERRUPTS ? PLC_DO_WATCH_INPUT : 0;
}

static uint16_t take_room(uint32_t *at, uint32_t size)
{
    const uint32_t address = size > 1 ? plc_round_up(*at, 4) : *at;
    *at = address + size;
    return (uint16_t)address;
}

static uint32_t size_of_outputs(const struct symbols *symbols)
{
    uint32_t size = 0;
    for (size_t i = 0; i < symbols->chunk_count; i++)
        size += plc_role_is_output(symbols->chunks[i].placed.role)
                    ? plc_area_size(&symbols->chunks[i].placed)
                    : 0;
    return size;
}

uint32_t lay_out_ladder(struct compiler *compiler, uint32_t at)
{
    const struct program *program = compiler->program;
    const struct listing *listing = program->ladder;
    struct ladder_plan *plan = compiler->ladder = allocate(1, sizeof *plan);
    uint16_t **shared = allocate(program->model->area_count, sizeof *shared);
    plan->states = allocate(listing->count, sizeof *plan->states);
    plan->head.state =
        take_room(&at, PLC_LADDER_STATE_SIZE + listing->sequence_count * PLC_SEQUENCE_SIZE);
    for (size_t i = 0; i < listing->count; i++) {
        const struct instruction *instruction = &listing->items[i];
        const struct plc_instruction *type =
            instruction->type ? instruction->type : plc_instruction_of(watcher_of(instruction));
        const unsigned size = type ? plc_state_size(type, instruction->flags) : 0;
        uint16_t *state = &plan->states[i];
        if (size > 0 && instruction->type && shares_state(instruction)) {
            const struct signal *device = &instruction->operands[0].device;
            uint16_t **states = &shared[device->area - program->model->areas];
            if (!*states)
                *states = allocate(area_size(device->area), sizeof **states);
            state = &(*states)[device->index];
        }
        if (size > 0 && *state == 0)
            *state = take_room(&at, size);
        plan->states[i] = *state;
        if (is_operation(instruction, PLC_DO_OUTD) && plan->head.shadow == 0)
            plan->head.shadow = take_room(&at, size_of_outputs(&compiler->symbols));
    }
    for (size_t i = 0; i < program->model->area_count; i++)
        free(shared[i]);
    free((void *)shared);
    return plc_round_up(at, 4);
}

static uint16_t address_of(const struct compiler *compiler, const struct area *area, unsigned index)
{
    const struct signal terminal = terminal_signal(area, index);
    return symbols_locate(&compiler->symbols, &terminal).address;
}

static void put_constant(struct text *code, int64_t number)
{
    const unsigned words = number == plc_wrap(number, 1)   ? 1
                           : number == plc_wrap(number, 2) ? 2
                                                           : 4;
    put16(code, PLC_CONSTANT | words << PLC_DETAIL_SHIFT);
    for (unsigned i = 0; i < words; i++)
        put16(code, (uint32_t)((uint64_t)number >> 16 * i));
}

static void put_device(struct compiler *compiler, const struct instruction *instruction,
                       unsigned index)
{
    struct text *code = &compiler->ladder->code;
    const struct signal *device = &instruction->operands[index].device;
    const struct device_view *view = &device->view;
    const struct terminal_run window = range_of(instruction, index);
    const uint32_t reach = symbols_count_in(&compiler->symbols, device->area,
                                            (struct terminal_run){device->index, window.end});
    put16(code, kind_of_operand(&instruction->operands[index]) |
                    (view->index_area ? PLC_INDEXED : 0U) |
                    (unsigned)view->bit << PLC_DETAIL_SHIFT |
                    (reach <= UINT8_MAX ? reach << PLC_REACH_SHIFT : 0));
    put16(code, address_of(compiler, device->area, device->index));
    if (reach > UINT8_MAX)
        put16(code, reach);
    if (view->index_area) {
        put16(code, device->index - window.first);
        put16(code, address_of(compiler, view->index_area, view->index_register));
        put16(code, view->index_register);
    }
}

static bool put_short(struct compiler *compiler, const struct instruction *instruction)
{
    static const uint16_t opcodes[] = {
        [PLC_SHORT_LD] = PLC_DO_LD,   [PLC_SHORT_LDI] = PLC_DO_LDI, [PLC_SHORT_AND] = PLC_DO_AND,
        [PLC_SHORT_ANI] = PLC_DO_ANI, [PLC_SHORT_OR] = PLC_DO_OR,   [PLC_SHORT_ORI] = PLC_DO_ORI,
        [PLC_SHORT_OUT] = PLC_DO_OUT, [PLC_SHORT_SET] = PLC_DO_SET, [PLC_SHORT_RST] = PLC_DO_RST,
        [PLC_SHORT_ORB] = PLC_DO_ORB, [PLC_SHORT_ANB] = PLC_DO_ANB};
    unsigned opcode = 0;
    while (opcode < PLC_COUNT(opcodes) && opcodes[opcode] != instruction->opcode)
        opcode++;
    const struct signal *bit = opcode <= PLC_SHORT_RST ? &instruction->operands[0].device : NULL;
    if (opcode == PLC_COUNT(opcodes) || instruction->flags != 0 ||
        (bit && !signal_is_single_terminal(bit)))
        return false;
    put16(&compiler->ladder->code, opcode);
    if (bit)
        put16(&compiler->ladder->code, address_of(compiler, bit->area, bit->index));
    return true;
}

static void put_instruction(struct compiler *compiler, const struct instruction *instruction,
                            uint16_t state)
{
    struct ladder_plan *plan = compiler->ladder;
    if (put_short(compiler, instruction) || instruction->opcode == PLC_DO_GROUP ||
        instruction->opcode == PLC_DO_GROUPE)
        return;
    put16(&plan->code, instruction->opcode | instruction->flags);
    if (plc_state_size(instruction->type, instruction->flags) > 0)
        put16(&plan->code, state);
    for (unsigned i = 0; plc_has_operand(instruction->type, i); i++) {
        const struct operand *operand = &instruction->operands[i];
        if (operand->kind == OPERAND_DEVICE)
            put_device(compiler, instruction, i);
        else
            put_constant(&plan->code, operand->kind == OPERAND_LABEL
                                          ? plan->labels[operand->number] - 1
                                          : operand->number);
    }
}

/* One that the listing does not have. */
static void put_helper(struct compiler *compiler, unsigned opcode, uint16_t state,
                       struct operand first, struct operand second, struct operand third)
{
    struct instruction helper = {.operands = (struct operand[]){first, second, third}};
    set_operation(&helper, opcode);
    put_instruction(compiler, &helper, state);
}

static struct operand number(int64_t value)
{
    return (struct operand){.number = value};
}

static bool has_label(const struct listing *listing, unsigned label)
{
    for (size_t i = 0; i < listing->count; i++) {
        if (listing->items[i].is_label && listing->items[i].label == label)
            return true;
    }
    return false;
}

/* One watcher serves both edges of an input. */
static void put_watcher(struct compiler *compiler, const struct instruction *label, uint16_t state)
{
    const struct program *program = compiler->program;
    const unsigned rising = label->label - label->label % PLC_INTERRUPT_STRIDE;
    const struct operand input = {
        OPERAND_DEVICE,
        .device = terminal_signal(area_of_role(program->model, PLC_AREA_INPUTS),
                                  FIRST_INTERRUPT_INPUT + rising / PLC_INTERRUPT_STRIDE)};
    if (watcher_of(label) == PLC_DO_WATCH_PERIOD)
        put_helper(compiler, PLC_DO_WATCH_PERIOD, state, number(label->label), number(0),
                   number(0));
    else if (label->label == rising || !has_label(program->ladder, rising))
        put_helper(compiler, PLC_DO_WATCH_INPUT, state, input, number(rising),
                   number(label->label == rising));
}

static void put_prologue(struct compiler *compiler)
{
    const struct program *program = compiler->program;
    const struct listing *listing = program->ladder;
    uint64_t timed = 0;
    bool has_routines = false;
    for (size_t i = 0; i < listing->count; i++) {
        const struct instruction *instruction = &listing->items[i];
        const struct operand *operands = instruction->operands;
        const uint16_t state = compiler->ladder->states[i];
        has_routines |= instruction->is_label && instruction->label < FIRST_POINTER;
        if (watcher_of(instruction) != 0) {
            put_watcher(compiler, instruction, state);
        } else if (is_operation(instruction, PLC_DO_STL)) {
            put_helper(compiler, PLC_DO_SWEEP_STEP, state, operands[0],
                       (struct operand){OPERAND_LABEL, .number = (int64_t)i},
                       number(operands[0].device.index));
        } else if (is_operation(instruction, PLC_DO_STR) &&
                   !(timed >> operands[0].device.index & 1)) {
            put_helper(compiler, PLC_DO_TIME_PRECISE, state, operands[0], operands[2],
                       number(operands[0].device.index / 2));
            timed |= UINT64_C(1) << operands[0].device.index;
        }
    }
    if (has_routines)
        put_helper(compiler, PLC_DO_DISPATCH, 0, number(0), number(0), number(0));
}

static bool can_skip(const struct listing *listing)
{
    for (size_t i = 0; i < listing->count; i++) {
        if (listing->items[i].is_label)
            return true;
    }
    return false;
}

static void put_epilogue(struct compiler *compiler)
{
    const struct listing *listing = compiler->program->ladder;
    for (size_t i = 0, count = can_skip(listing) ? listing->count : 0; i < count; i++) {
        struct instruction copy = listing->items[i];
        copy.flags |= PLC_UNATTENDED;
        if (copy.type && copy.type->kind == PLC_CONTINUES)
            put_instruction(compiler, &copy, compiler->ladder->states[i]);
    }
    put16(&compiler->ladder->code, PLC_SHORT_HALT);
}

static void number_labels(struct ladder_plan *plan, const struct listing *listing)
{
    plan->labels = allocate(listing->count + 1, sizeof *plan->labels);
    plan->labels[listing->count] = 1;
    for (size_t i = 0; i < listing->count; i++) {
        const struct instruction *instruction = &listing->items[i];
        plan->labels[i] |= instruction->is_label || is_operation(instruction, PLC_DO_STL);
        if (is_operation(instruction, PLC_DO_STL))
            plan->labels[instruction->partner + 1] = 1;
    }
    for (size_t i = 0; i <= listing->count; i++)
        plan->labels[i] = plan->labels[i] ? ++plan->head.label_count : 0;
    plan->table = allocate(plan->head.label_count, sizeof *plan->table);
}

static void place_label(struct ladder_plan *plan, size_t index, const struct instruction *label)
{
    const bool is_routine = label && label->is_label && label->label < FIRST_POINTER;
    if (plan->labels[index] > 0)
        plan->table[plan->labels[index] - 1] = (struct plc_ladder_label){
            (uint32_t)plan->code.size / 2, is_routine ? label->label : PLC_NO_INTERRUPT, 0};
}

static bool reads_clock(const struct instruction *instruction)
{
    for (unsigned i = 0; plc_has_operand(instruction->type, i); i++) {
        const struct signal *device = &instruction->operands[i].device;
        if (is_device(device, "SD") && (unsigned)device->index - PLC_SD_CLOCK < PLC_CLOCK_WORDS)
            return true;
    }
    return instruction->opcode == PLC_DO_TRD || instruction->opcode == PLC_DO_FROM;
}

void compile_ladder(struct compiler *compiler)
{
    const struct model *model = compiler->program->model;
    const struct listing *listing = compiler->program->ladder;
    struct ladder_plan *plan = compiler->ladder;
    struct plc_ladder *head = &plan->head;
    number_labels(plan, listing);
    put_prologue(compiler);
    for (size_t i = 0; i < listing->count; i++) {
        const struct instruction *instruction = &listing->items[i];
        place_label(plan, i, instruction);
        if (!instruction->type)
            continue;
        if (instruction->is_unconditional) {
            put16(&plan->code, PLC_SHORT_LDI);
            put16(&plan->code, PLC_ADDRESS_LOW);
        }
        put_instruction(compiler, instruction, plan->states[i]);
        head->flags |= reads_clock(instruction) ? PLC_LADDER_USES_CLOCK : 0;
    }
    place_label(plan, listing->count, NULL);
    put_epilogue(compiler);

    head->version =
        fits_first_ladder_version(compiler) ? PLC_LADDER_FIRST_VERSION : PLC_LADDER_VERSION;
    if (head->version > PLC_LADDER_FIRST_VERSION)
        head->modules = area_of_role(model, PLC_AREA_INPUTS)->module_banks;
    head->sequence_count = (uint16_t)listing->sequence_count;
    head->sm = address_of(compiler, area_named(model, "SM"), 0);
    head->sd = address_of(compiler, area_named(model, "SD"), 0);
    head->sfd = address_of(compiler, area_named(model, "SFD"), 0);
    head->inputs = address_of(compiler, area_of_role(model, PLC_AREA_INPUTS), 0);
    head->outputs = address_of(compiler, area_of_role(model, PLC_AREA_OUTPUTS), 0);
    head->code_words = (uint32_t)plan->code.size / 2;
    struct text *section = &compiler->sections[PLC_SECTION_LADDER];
    text_add(section, head, sizeof *head);
    text_add(section, plan->table, head->label_count * sizeof *plan->table);
    text_add(section, plan->code.data, plan->code.size);
}

void ladder_plan_free(struct ladder_plan *plan)
{
    if (!plan)
        return;
    free(plan->states);
    free(plan->labels);
    free(plan->table);
    text_free(&plan->code);
    free(plan);
}
