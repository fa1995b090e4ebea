#include "model/ladder/defaults.h"

#include "model/support/memory.h"

/* What the whole listing does with one step or counter. */
struct device_usage {
    size_t step_place; /* of its first STL, plus 1 */
    bool is_long;      /* C and HC */
    bool is_counted;   /* HSC, by CNT */
};

struct usage {
    const struct model *model;
    struct device_usage **devices; /* for each area, from when it is first asked for */
    unsigned segments[COUNTER_CHANNELS];
};

static struct device_usage *usage_of(const struct usage *usage, const struct signal *device)
{
    struct device_usage **devices = &usage->devices[device->area - usage->model->areas];
    if (!*devices)
        *devices = allocate(area_size(device->area), sizeof **devices);
    return &(*devices)[device->index];
}

static void note_usage(struct usage *usage, const struct instruction *instruction, size_t index)
{
    const unsigned segment = (unsigned)instruction->label - PLC_SEGMENT_INTERRUPTS;
    if (instruction->is_label && segment < COUNTER_CHANNELS * PLC_INTERRUPT_STRIDE &&
        usage->segments[segment / PLC_INTERRUPT_STRIDE] <= segment % PLC_INTERRUPT_STRIDE)
        usage->segments[segment / PLC_INTERRUPT_STRIDE] = segment % PLC_INTERRUPT_STRIDE + 1;
    if (!instruction->type || !plc_has_operand(instruction->type, 0))
        return;
    const struct signal *first = &instruction->operands[0].device;
    if (instruction->opcode == PLC_DO_STL && usage_of(usage, first)->step_place == 0)
        usage_of(usage, first)->step_place = index + 1;
    else if (instruction->type->operand_types[0] == PLC_OPERAND_COUNTER &&
             instruction->type->width == 2)
        usage_of(usage, first)->is_long = true;
    else if (instruction->type->operand_types[0] == PLC_OPERAND_FAST &&
             instruction->type->kind == PLC_CONTINUES)
        usage_of(usage, first)->is_counted = true;
}

static struct operand device_operand(struct signal device)
{
    return (struct operand){.kind = OPERAND_DEVICE, .device = device};
}

static void supply_operand(const struct model *model, const struct usage *usage,
                           const struct listing *listing, struct instruction *instruction,
                           unsigned index)
{
    struct operand *operand = &instruction->operands[index];
    const struct signal *owner = &instruction->operands[instruction->opcode == PLC_DO_MSC].device;
    const unsigned channel = owner->index / 2 % COUNTER_CHANNELS;
    switch (instruction->type->operand_types[index]) {
    case PLC_OPERAND_VALUE:
    case PLC_OPERAND_VALUES:
        *operand = device_operand(value_register_of(model, owner));
        break;
    case PLC_OPERAND_CHANNEL:
        operand->number = owner->index / 2;
        break;
    case PLC_OPERAND_CHANNEL_INPUT:
        *operand =
            device_operand(terminal_signal(area_named(model, "X"), INPUTS_PER_CHANNEL * channel));
        break;
    case PLC_OPERAND_CHANNEL_SETTINGS:
        *operand = device_operand(terminal_signal(area_named(model, "SFD"), PLC_SFD_EDGES));
        break;
    case PLC_OPERAND_SEGMENT_COUNT:
        operand->number = usage->segments[channel];
        break;
    case PLC_OPERAND_TARGET:
        operand->kind = OPERAND_LABEL;
        operand->number = (int64_t)(instruction->opcode == PLC_DO_STL ? instruction->partner + 1
                                                                      : listing->count);
        break;
    default:
        break;
    }
}

static bool writes_flash(const struct instruction *instruction)
{
    for (unsigned i = 0; plc_has_operand(instruction->type, i); i++) {
        if (operand_type_of(instruction, i)->flags & PLC_WRITES &&
            is_device(&instruction->operands[i].device, "FD SFD FS"))
            return true;
    }
    return false;
}

static bool is_same_device(const struct signal *a, const struct signal *b)
{
    return a->area == b->area && a->index == b->index;
}

/* A period's routine is left out: it may well be there to look for edges. */
static bool is_in_event_routine(const struct listing *listing,
                                const struct instruction *instruction)
{
    for (const struct instruction *at = instruction;
         at > listing->items && at->ending == instruction->ending; at--) {
        if (at->is_label && at->label < FIRST_POINTER)
            return at->label < PLC_PERIOD_INTERRUPTS;
    }
    return false;
}

/* See PLC_OPTION in each of these instructions. */
static bool takes_option(const struct usage *usage, const struct listing *listing,
                         const struct instruction *instruction)
{
    const struct signal *first = &instruction->operands[0].device;
    if (instruction->opcode >= PLC_DO_LDP && instruction->opcode <= PLC_DO_ORF)
        return instruction->step != NOWHERE &&
               !is_same_device(first, &listing->items[instruction->step].operands[0].device);
    if (instruction->opcode == PLC_DO_SET_STEP)
        return usage_of(usage, first)->step_place - 1 < instruction->step;
    if (instruction->opcode >= PLC_DO_CNT && instruction->opcode <= PLC_DO_DCNT_D)
        return is_in_event_routine(listing, instruction);
    if (instruction->opcode == PLC_DO_STR)
        return instruction->ending != NOWHERE &&
               listing->items[instruction->ending].opcode == PLC_DO_IRET;
    return instruction->opcode == PLC_DO_MSC &&
           !usage_of(usage, &instruction->operands[1].device)->is_counted;
}

static void complete(const struct model *model, const struct usage *usage,
                     const struct listing *listing, struct instruction *instruction)
{
    const struct signal *first = &instruction->operands[0].device;
    if (instruction->opcode == PLC_DO_SET && instruction->step != NOWHERE &&
        is_device(first, "S HS"))
        set_operation(instruction, PLC_DO_SET_STEP);
    if (instruction->opcode == PLC_DO_RST_COUNTER && usage_of(usage, first)->is_long)
        set_operation(instruction, PLC_DO_RST_LONG_COUNTER);
    /* A range that ends in a 32-bit counter takes both its halves. */
    if (instruction->opcode == PLC_DO_ZRST_COUNTED) {
        struct signal *last = &instruction->operands[1].device;
        if (is_device(last, "C HC") && last->index % 2 == 0 && usage_of(usage, last)->is_long)
            last->index++;
    }
    for (unsigned i = 0; plc_has_operand(instruction->type, i); i++)
        supply_operand(model, usage, listing, instruction, i);
    if (takes_option(usage, listing, instruction))
        instruction->flags |= PLC_OPTION;
    if (writes_flash(instruction) && !(instruction->flags & PLC_AS_ITEM))
        instruction->flags |= PLC_ON_EDGE;
}

void apply_ladder_defaults(const struct model *model, struct listing *listing)
{
    struct usage usage = {model, .devices = allocate(model->area_count, sizeof(void *))};
    for (size_t i = 0; i < listing->count; i++)
        note_usage(&usage, &listing->items[i], i);
    for (size_t i = 0; i < listing->count; i++) {
        if (listing->items[i].type && plc_has_operand(listing->items[i].type, 0))
            complete(model, &usage, listing, &listing->items[i]);
    }
    for (size_t i = 0; i < model->area_count; i++)
        free(usage.devices[i]);
    free((void *)usage.devices);
}
