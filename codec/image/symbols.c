#include "codec/image/symbols.h"

#include <string.h>

#include "model/support/memory.h"
#include "target_runtime/image/walk.h"

struct symbols symbols_for(const struct program *program)
{
    return (struct symbols){
        .program = program,
        .areas = allocate(program->model->area_count, sizeof(struct plc_area)),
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
    *found = (struct plc_area){0};
    return wanted->traits & AREA_IS_OPTIONAL;
}

bool symbols_read(struct symbols *symbols, const struct plc_image *image)
{
    const struct program *program = symbols->program;
    for (size_t i = 0; i < program->model->area_count; i++) {
        if (!find_area(image, &program->model->areas[i], &symbols->areas[i]))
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
    const struct plc_area *area =
        signal->area ? &symbols->areas[signal->area - program->model->areas] : NULL;
    switch (signal_resolved(signal).kind) {
    case SIGNAL_TERMINAL:
        return area && area->count > 0 ? plc_terminal_of(area, signal->index)
                                       : (struct plc_ref){PLC_ADDRESS_LOW, PLC_BIT};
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

struct signal symbols_terminal_at(const struct symbols *symbols, struct plc_ref ref)
{
    const struct model *model = symbols->program->model;
    for (size_t i = 0; i < model->area_count; i++) {
        const struct plc_area *area = &symbols->areas[i];
        const uint32_t index = ref.type == area->type ? plc_index_in(area, ref) : UINT32_MAX;
        if (ref.address >= area->address && index < area->count &&
            index < area_size(&model->areas[i]))
            return terminal_signal(&model->areas[i], index);
    }
    return (struct signal){.kind = SIGNAL_OPEN};
}
