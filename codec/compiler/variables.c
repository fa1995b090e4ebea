/* The variable memory: its place, and the links between it and the blocks. */
#include "model/program/variables.h"
#include "codec/compiler/compiler.h"
#include "model/analysis/cross_reference.h"
#include "model/support/memory.h"
#include "target_runtime/blocks/compounds.h"

static size_t index_of_read(const struct signals *reads, const struct signal *variable)
{
    size_t i = 0;
    while (i < reads->count && !signals_are_same(&reads->items[i], variable))
        i++;
    return i;
}

static void note_read(struct signals *reads, const struct signal *source)
{
    if (signal_is_variable(source) && index_of_read(reads, source) == reads->count)
        APPEND(reads->items, reads->count, *source);
}

/* Returns how many links there will be. Those that read come first. */
static size_t plan_links(struct compiler *compiler)
{
    const struct program *program = compiler->program;
    size_t driven = 0;
    for (size_t i = 0; i < program->block_count; i++) {
        const struct block *block = &program->blocks[i];
        for (unsigned pin = 0; pin < plc_pin_count(block->type); pin++)
            note_read(&compiler->reads, &block->pins[pin].source);
        for (unsigned field = 0; field < block->type->field_count; field++)
            note_read(&compiler->reads, &block->settings[field].source);
    }
    for (size_t i = 0; i < program->wire_count; i++) {
        note_read(&compiler->reads, &program->wires[i].source);
        driven += signal_is_variable(&program->wires[i].target) ? 1 : 0;
    }
    return compiler->reads.count + driven;
}

uint32_t lay_out_variables(struct compiler *compiler, uint32_t at)
{
    compiler->has_links = uses_variables(compiler->program);
    if (!compiler->has_links)
        return at;
    compiler->symbols.variables = (uint16_t)at;
    return at + plc_cell_offset(variable_memory_size(compiler->program->model),
                                (uint32_t)plan_links(compiler));
}

struct plc_ref cell_of_variable(const struct compiler *compiler, const struct signal *variable)
{
    const uint32_t offset = plc_cell_offset(variable_memory_size(compiler->program->model),
                                            (uint32_t)index_of_read(&compiler->reads, variable));
    return (struct plc_ref){(uint16_t)(compiler->symbols.variables + offset),
                            signal_is_bit(variable) ? PLC_BIT : PLC_I32};
}

static struct plc_link link_to(const struct signal *variable, uint8_t kind)
{
    const struct plc_ref place = variable_place(variable);
    return (struct plc_link){.offset = place.address, .type = place.type, .kind = kind, .unit = 1};
}

static void set_form(struct plc_link *link, const struct wire *tie)
{
    static const uint8_t offsets[] = {[TIE_DAYS] = offsetof(struct plc_cam, days),
                                      [TIE_ON] = offsetof(struct plc_cam, on),
                                      [TIE_OFF] = offsetof(struct plc_cam, off)};
    const struct plc_field *field = signal_field(&tie->source);
    if (tie->part != TIE_WHOLE) {
        link->source = (uint16_t)(link->source + offsets[tie->part]);
        link->form = tie->part == TIE_DAYS ? PLC_LINK_DIVIDED : PLC_LINK_CAM_TIME;
    } else if (tie_unit_ms(tie) > 0) {
        link->unit = tie_unit_ms(tie) / field_unit_ms(field);
    } else if (field->format == PLC_TIME) {
        link->form = PLC_LINK_TIME;
        link->unit = (uint32_t)link->source - field->offset + field->companion;
    }
}

static struct plc_link link_of_wire(struct compiler *compiler, const struct wire *wire)
{
    const struct plc_ref source = compiler_locate(compiler, &wire->source);
    struct plc_link link = link_to(&wire->target, wire->is_tie ? PLC_LINK_ACTUAL : PLC_LINK_WIRE);
    link.source = source.address;
    link.source_type = source.type;
    link.form = wire->source.inverted ? PLC_LINK_INVERTED : PLC_LINK_DIVIDED;
    if (wire->is_tie)
        set_form(&link, wire);
    if (!wire_is_two_way(wire))
        return link;

    /* The runtime checks a cam's parts itself. */
    const struct block *block = wire->source.block;
    const struct plc_field range =
        wire->part == TIE_WHOLE
            ? vendor_field(compiler->program->dialect, block->type, wire->source.index)
            : *signal_field(&wire->target);
    link.kind = PLC_LINK_PARAMETER;
    link.block = block->number;
    link.field = (uint8_t)wire->source.index;
    link.min = range.min;
    link.max = range.max;
    return link;
}

static void compile_links(struct compiler *compiler)
{
    const struct program *program = compiler->program;
    struct text *section = &compiler->sections[PLC_SECTION_VARIABLES];
    put16(section, PLC_VARIABLES_VERSION);
    put16(section, 0);
    for (size_t i = 0; i < compiler->reads.count; i++) {
        const struct plc_link link = link_to(&compiler->reads.items[i], PLC_LINK_READ);
        text_add(section, &link, sizeof link);
    }
    for (size_t i = 0; i < program->wire_count; i++) {
        if (!signal_is_variable(&program->wires[i].target))
            continue;
        const struct plc_link link = link_of_wire(compiler, &program->wires[i]);
        text_add(section, &link, sizeof link);
    }
}

/* A program that does not use it gets only the trait: it keeps its hash, and suits any runtime. */
void compile_variables(struct compiler *compiler)
{
    const uint32_t size = variable_memory_size(compiler->program->model);
    const uint16_t address =
        compiler->has_links ? compiler->symbols.variables : compiler->layout.size;
    if (size > 0 && address + size <= PLC_MEMORY_MAX)
        add_trait(compiler, (struct plc_trait){.kind = PLC_TRAIT_VARIABLES,
                                               .subject = address,
                                               .value = (uint16_t)size});
    if (compiler->has_links)
        compile_links(compiler);
}
