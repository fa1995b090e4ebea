#include "target_runtime/engine/scan.h"

#include <string.h>

#include "target_runtime/blocks/catalog.h"

/* Only a hostile image can make `row` large. The mask keeps the shift defined even then. */
static inline uint8_t look_up(uint32_t table, uint32_t row)
{
    return table >> (row & 31) & 1;
}

static void follow_signal(const struct plc_follow *follow, const uint8_t *memory, uint8_t *data)
{
    const struct plc_field *field = &plc_catalog[follow->block_opcode]->fields[follow->field];
    const int64_t source = plc_load(memory + follow->source, follow->source_type);
    const int64_t scale = plc_le32(follow->scale);
    const int64_t value = follow->opcode == PLC_OP_FOLLOW ? source * scale : source / scale;
    plc_store(data + field->offset, field->type,
              plc_clamp(value, plc_widen(plc_le32(follow->min), field->type),
                        plc_widen(plc_le32(follow->max), field->type)));
}

/* Returns the next instruction. */
static const uint16_t *step_block(const uint16_t *code, uint8_t *memory, uint8_t **data,
                                  struct plc_step *step)
{
    const struct plc_block_type *type = plc_catalog[(uint8_t)code[0]];
    const uint16_t *operands = code + PLC_BLOCK_HEAD_WORDS;
    uint32_t pins = 0;
    for (unsigned i = type->bit_pin_count; i-- > 0;)
        pins = 2 * pins + memory[operands[i]];

    step->word_pins = operands + type->bit_pin_count;
    const uint16_t *next = step->word_pins + type->word_pin_count;
    if (type->bit_pin_count > PLC_HEAD_PINS)
        pins ^= (uint32_t)*next++ << PLC_HEAD_PINS;
    memory[code[1]] = type->step(*data, pins ^ (uint32_t)code[0] >> 8, step);
    *data += type->data_size;
    return next;
}

void plc_scan(const struct plc_image *image, uint8_t *memory, struct plc_step *step)
{
    uint8_t *data = memory + image->layout.data;
    for (const uint16_t *code = image->code;;) {
        const uint32_t first = code[0];
        switch ((uint8_t)first) {
        case PLC_OP_END:
            return;
        case PLC_OP_TABLE2:
            memory[code[1]] = look_up(first >> 8, memory[code[2]] + 2U * memory[code[3]]);
            code += PLC_TABLE2_WORDS;
            break;
        case PLC_OP_TABLE3:
            memory[code[1]] =
                look_up(first >> 8, memory[code[2]] + 2U * memory[code[3]] + 4U * memory[code[4]]);
            code += PLC_TABLE3_WORDS;
            break;
        case PLC_OP_TABLE4:
            memory[code[1]] = look_up(code[6], memory[code[2]] + 2U * memory[code[3]] +
                                                   4U * memory[code[4]] + 8U * memory[code[5]]);
            code += PLC_TABLE4_WORDS;
            break;
        case PLC_OP_FOLLOW:
        case PLC_OP_FOLLOW_DIVIDED:
            follow_signal((const void *)code, memory, data);
            code += PLC_FOLLOW_WORDS;
            break;
        default:
            code = step_block(code, memory, &data, step);
        }
    }
}

void plc_sample_wires(const struct plc_image *image, uint8_t *memory)
{
    uint8_t *sample = memory + image->layout.scratch;
    for (uint32_t i = 0; i < image->wire_count;
         sample += plc_wire_space(image->wires[i++].target_type)) {
        const struct plc_wire *wire = &image->wires[i];
        if (wire->target_type == PLC_BIT)
            *sample = (memory[wire->source] ^ wire->inverted) & 1;
        else
            plc_store(sample, wire->target_type,
                      plc_load(memory + wire->source, wire->source_type));
    }
}

void plc_drive_wires(const struct plc_image *image, uint8_t *memory)
{
    const uint8_t *sample = memory + image->layout.scratch;
    for (uint32_t i = 0; i < image->wire_count;
         sample += plc_wire_space(image->wires[i++].target_type)) {
        const struct plc_wire *wire = &image->wires[i];
        memory[wire->target] = sample[0];
        if (wire->target_type != PLC_BIT)
            memcpy(memory + wire->target, sample, plc_type_size(wire->target_type));
    }
}
