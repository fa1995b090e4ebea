#include "codec/image/symbols.h"

#include <string.h>

#include "model/support/memory.h"
#include "target_runtime/image/walk.h"

struct symbols symbols_for(const struct program *program)
{
    return (struct symbols){
        .program = program,
        .areas = allocate(program->dialect->area_count, sizeof(struct plc_area)),
        .block_data = allocate(program->block_count, sizeof(uint16_t)),
    };
}

static bool find_area(const struct plc_image *image, const struct area *wanted,
                      struct plc_area *found)
{
    for (uint32_t i = 0; i < image->area_count; i++) {
        *found = image->areas[i];
        if (found->role == wanted->role &&
            strncmp(found->name, wanted->prefix, sizeof found->name) == 0)
            return found->type == wanted->type && found->count >= area_size(wanted);
    }
    return false;
}

bool symbols_read(struct symbols *symbols, const struct plc_image *image)
{
    const struct program *program = symbols->program;
    for (size_t i = 0; i < program->dialect->area_count; i++) {
        if (!find_area(image, &program->dialect->areas[i], &symbols->areas[i]))
            return false;
    }
    for (struct plc_walk walk = plc_walk_of(image); plc_walk_next(&walk);) {
        const struct block *block = program_block(program, walk.block.number);
        if (!block || block->type != walk.block.type)
            return false;
        symbols->block_data[block - program->blocks] = walk.block.data;
    }
    for (size_t i = 0; i < program->block_count; i++) {
        if (program->blocks[i].type->field_count > 0 && symbols->block_data[i] == 0)
            return false;
    }
    return true;
}

void symbols_free(struct symbols *symbols)
{
    free(symbols->areas);
    free(symbols->block_data);
    *symbols = (struct symbols){0};
}

struct plc_ref symbols_locate(const struct symbols *symbols, const struct signal *signal)
{
    const struct program *program = symbols->program;
    const struct plc_field *field = signal_field(signal);
    switch (signal->kind) {
    case SIGNAL_TERMINAL:
        return plc_terminal_of(&symbols->areas[signal->area - program->dialect->areas],
                               signal->index);
    case SIGNAL_OUTPUT:
        return (struct plc_ref){(uint16_t)PLC_OUTPUT_ADDRESS(signal->block->number), PLC_BIT};
    case SIGNAL_FIELD:
        return (struct plc_ref){
            (uint16_t)(symbols->block_data[signal->block - program->blocks] + field->offset),
            field->type};
    default:
        return (struct plc_ref){PLC_ADDRESS_LOW, PLC_BIT};
    }
}

struct signal symbols_terminal_at(const struct symbols *symbols, uint16_t address)
{
    const struct dialect *dialect = symbols->program->dialect;
    for (size_t i = 0; i < dialect->area_count; i++) {
        const struct plc_area *area = &symbols->areas[i];
        const uint32_t index = plc_index_in(area, (struct plc_ref){address, area->type});
        if (address >= area->address && index < area_size(&dialect->areas[i]))
            return terminal_signal(&dialect->areas[i], index);
    }
    return (struct signal){.kind = SIGNAL_OPEN};
}
