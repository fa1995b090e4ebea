/* Finds an instruction's operands, and reads and writes them. Nothing here leaves their reach. */
#include "target_runtime/ladder/machine.h"

int64_t plc_wrap(int64_t value, unsigned words)
{
    if (words == 1)
        return (int16_t)value;
    return words == 2 ? (int32_t)value : value;
}

static const uint16_t *decode_constant(struct plc_operand *operand, const uint16_t *code)
{
    const unsigned words = operand->bit;
    uint64_t raw = 0;
    for (unsigned i = words; i-- > 0;)
        raw = raw << 16 | code[i];
    operand->constant = plc_wrap((int64_t)raw, words);
    return code + words;
}

static bool holds_words(const struct plc_operand *operand)
{
    return operand->kind == PLC_WORDS || operand->kind == PLC_BITS_OF_WORDS;
}

/* An index that leaves the device leaves no reach. */
static const uint16_t *decode_device(const uint8_t *memory, struct plc_operand *operand,
                                     unsigned head, const uint16_t *code, uint16_t *bad_index)
{
    operand->address = *code++;
    operand->reach = head >> PLC_REACH_SHIFT ? (uint16_t)(head >> PLC_REACH_SHIFT) : *code++;
    if (!(head & PLC_INDEXED))
        return code;
    const int32_t index = (int16_t)plc_le16(memory + code[1]);
    const bool is_within = index >= -(int32_t)code[0] && index < operand->reach;
    *bad_index = code[2];
    if (is_within)
        operand->address =
            (uint16_t)(operand->address + (holds_words(operand) ? 2 * index : index));
    operand->reach = is_within ? (uint16_t)(operand->reach - index) : 0;
    return code + 3;
}

static bool fits(struct plc_execution *exec, unsigned index)
{
    const struct plc_operand_type *spec = &plc_operand_types[exec->type->operand_types[index]];
    const struct plc_operand *operand = &exec->operands[index];
    if (operand->kind == PLC_CONSTANT)
        return true;
    if (spec->flags & PLC_CLIPS && operand->reach > 0) {
        const uint32_t most = operand->reach / plc_devices_taken(spec, exec->width, operand->kind,
                                                                 0, (const uint32_t[]){1, 1});
        exec->counts[0] = exec->counts[0] < most ? exec->counts[0] : most;
    }
    return operand->reach > 0 && plc_devices_taken(spec, exec->width, operand->kind, operand->bit,
                                                   exec->counts) <= operand->reach;
}

const uint16_t *plc_decode(struct plc_execution *exec, const uint16_t *code, bool *is_valid)
{
    const struct plc_instruction *type = exec->type;
    uint16_t bad_indexes[PLC_OPERANDS_MAX] = {0};
    unsigned count = 0;
    for (unsigned found = 0; plc_has_operand(type, count); count++) {
        const struct plc_operand_type *spec = &plc_operand_types[type->operand_types[count]];
        struct plc_operand *operand = &exec->operands[count];
        const unsigned head = *code++;
        operand->kind = head & PLC_OPERAND_KIND;
        operand->bit = head >> PLC_DETAIL_SHIFT & 15;
        operand->size = (uint8_t)plc_operand_size(spec, exec->width);
        code = operand->kind == PLC_CONSTANT
                   ? decode_constant(operand, code)
                   : decode_device(exec->machine->memory, operand, head, code, &bad_indexes[count]);
        if (spec->flags & PLC_COUNTS) {
            const int32_t number = (int16_t)plc_get(exec, count);
            exec->counts[found++] = number > 0 ? (uint32_t)number : 0;
        }
    }
    for (unsigned i = 0; i < count && *is_valid; i++) {
        *is_valid = fits(exec, i);
        if (!*is_valid && exec->is_powered)
            plc_report(exec->machine, PLC_SPECIAL_INDEX, bad_indexes[i]);
    }
    return code;
}

static void note_write(const struct plc_machine *machine, uint32_t address, uint32_t size)
{
    if (machine->step->forced != 0)
        machine->step->services->wrote(machine->step->context, address, size);
}

void plc_store_bit(struct plc_machine *machine, uint32_t address, bool on)
{
    machine->memory[address] = on;
    note_write(machine, address, 1);
}

void plc_store_word(struct plc_machine *machine, uint32_t address, uint32_t value)
{
    machine->memory[address] = (uint8_t)value;
    machine->memory[address + 1] = (uint8_t)(value >> 8);
    note_write(machine, address, 2);
}

static uint16_t load_word(const uint8_t *memory, const struct plc_operand *operand, uint32_t word)
{
    if (holds_words(operand))
        return word < operand->reach ? plc_le16(memory + operand->address + (size_t)2 * word) : 0;
    uint32_t bits = 0;
    for (unsigned i = 16; word < operand->reach / 16U && i-- > 0;)
        bits = 2 * bits + (memory[operand->address + 16 * word + i] & 1);
    return (uint16_t)bits;
}

static void store_word(struct plc_machine *machine, const struct plc_operand *operand,
                       uint32_t word, uint32_t value)
{
    if (holds_words(operand) && word < operand->reach)
        plc_store_word(machine, operand->address + 2 * word, value);
    for (unsigned i = 0; operand->kind == PLC_PACKED && word < operand->reach / 16U && i < 16; i++)
        plc_store_bit(machine, operand->address + 16 * word + i, value >> i & 1);
}

int64_t plc_get_at(const struct plc_execution *exec, unsigned operand, uint32_t word,
                   unsigned words)
{
    const struct plc_operand *source = &exec->operands[operand];
    if (source->kind == PLC_CONSTANT)
        return plc_wrap(source->constant, words);
    uint64_t raw = 0;
    for (unsigned i = words; i-- > 0;)
        raw = raw << 16 | load_word(exec->machine->memory, source, word + i);
    return plc_wrap((int64_t)raw, words);
}

void plc_put_at(struct plc_execution *exec, unsigned operand, uint32_t word, unsigned words,
                int64_t value)
{
    for (unsigned i = 0; i < words; i++)
        store_word(exec->machine, &exec->operands[operand], word + i,
                   (uint32_t)((uint64_t)value >> 16 * i));
}

int64_t plc_get_item(const struct plc_execution *exec, unsigned operand, uint32_t item)
{
    const struct plc_operand *source = &exec->operands[operand];
    const uint8_t *memory = exec->machine->memory;
    if (source->kind == PLC_BITS_AT)
        return item < source->reach && memory[source->address + item] & 1;
    if (source->kind == PLC_BITS_OF_WORDS)
        return load_word(memory, source, (source->bit + item) / 16) >> (source->bit + item) % 16 &
               1;
    return plc_get_at(exec, operand, item * source->size, source->size);
}

void plc_put_item(struct plc_execution *exec, unsigned operand, uint32_t item, int64_t value)
{
    const struct plc_operand *target = &exec->operands[operand];
    if (target->kind == PLC_BITS_OF_WORDS) {
        const uint32_t word = (target->bit + item) / 16;
        const uint32_t mask = 1U << (target->bit + item) % 16;
        const uint32_t others = load_word(exec->machine->memory, target, word) & ~mask;
        store_word(exec->machine, target, word, value ? others | mask : others);
    } else if (target->kind != PLC_BITS_AT) {
        plc_put_at(exec, operand, item * target->size, target->size, value);
    } else if (item < target->reach) {
        plc_store_bit(exec->machine, target->address + item, value != 0);
    }
}
