/* Lays out the memory, and writes every section that is not about one block. */
#include "codec/image/compile.h"

#include <string.h>

#include "codec/image/compiler.h"

#define CONSTANT_SIZE 4U

struct plc_ref compiler_locate(struct compiler *compiler, const struct signal *signal)
{
    if (signal->kind != SIGNAL_NUMBER)
        return symbols_locate(&compiler->symbols, signal);
    const struct plc_constant constant = {
        .value = signal->number, .address = (uint16_t)compiler->next_constant, .type = PLC_I32};
    text_add(&compiler->sections[PLC_SECTION_CONSTANTS], &constant, sizeof constant);
    compiler->next_constant += CONSTANT_SIZE;
    return (struct plc_ref){constant.address, constant.type};
}

static uint32_t count_constants(const struct program *program)
{
    uint32_t count = 0;
    for (size_t i = 0; i < program->wire_count; i++)
        count += program->wires[i].source.kind == SIGNAL_NUMBER ? 1 : 0;
    for (size_t i = 0; i < program->block_count; i++) {
        const struct block *block = &program->blocks[i];
        for (unsigned pin = block->type->bit_pin_count; pin < plc_pin_count(block->type); pin++) {
            const enum signal_kind kind = block->pins[pin].source.kind;
            count += kind == SIGNAL_NUMBER || kind == SIGNAL_OPEN ? 1 : 0;
        }
        for (unsigned field = 0; field < block->type->field_count; field++)
            count += block->settings[field].source.kind == SIGNAL_NUMBER ? 1 : 0;
    }
    return count;
}

static uint32_t last_block_number(const struct program *program)
{
    return program->block_count > 0 ? program->blocks[program->block_count - 1].number : 0;
}

/* Returns the memory's size. If that is too much, the addresses are meaningless. */
static uint32_t lay_out(struct compiler *compiler)
{
    const struct program *program = compiler->program;
    uint32_t at = plc_round_up(PLC_OUTPUT_ADDRESS(last_block_number(program)) + 1, 4);
    compiler->layout.terminals = (uint16_t)at;
    for (size_t i = 0; i < program->dialect->area_count; i++) {
        const struct area *area = &program->dialect->areas[i];
        struct plc_area *placed = &compiler->symbols.areas[i];
        *placed = (struct plc_area){.address = (uint16_t)at,
                                    .count = area_size(area),
                                    .on_base_unit = area->base_count,
                                    .role = area->role,
                                    .type = area->type};
        memcpy(placed->name, area->prefix, strnlen(area->prefix, sizeof placed->name));
        at = plc_round_up(at + placed->count * plc_type_size(area->type), 4);
    }
    compiler->layout.scratch = (uint16_t)at;
    compiler->next_constant = plc_round_up(at + 2 * (uint32_t)program->wire_count, CONSTANT_SIZE);
    at = compiler->next_constant + CONSTANT_SIZE * count_constants(program);
    compiler->layout.data = (uint16_t)at;
    for (size_t i = 0; i < program->block_count; i++) {
        compiler->symbols.block_data[i] = (uint16_t)at;
        at += program->blocks[i].type->data_size;
    }
    compiler->layout.size = (uint16_t)at;
    return at;
}

static const struct plc_area *placed_area(const struct compiler *compiler, const char *prefix)
{
    const struct dialect *dialect = compiler->program->dialect;
    return &compiler->symbols.areas[dialect_area(dialect, prefix) - dialect->areas];
}

static void compile_areas(struct compiler *compiler)
{
    const struct dialect *dialect = compiler->program->dialect;
    struct text *section = &compiler->sections[PLC_SECTION_AREAS];
    text_add(section, compiler->symbols.areas, dialect->area_count * sizeof(struct plc_area));
    for (size_t i = 0; i < dialect->special_count; i++) {
        const struct special_flags *special = &dialect->specials[i];
        struct plc_area area = *placed_area(compiler, special->prefix);
        area.address = plc_terminal_of(&area, special->first_index).address;
        area.count = special->count;
        area.on_base_unit = 0;
        area.role = special->role;
        text_add(section, &area, sizeof area);
    }
}

static void compile_wire(struct compiler *compiler, const struct wire *wire)
{
    const struct plc_ref target = symbols_locate(&compiler->symbols, &wire->target);
    const struct plc_ref source = compiler_locate(compiler, &wire->source);
    const struct plc_wire compiled = {target.address, source.address,        target.type,
                                      source.type,    wire->source.inverted, 0};
    text_add(&compiler->sections[PLC_SECTION_WIRES], &compiled, sizeof compiled);
}

/* What lies past the program's last block still exists for a master, and reads as 0. */
static void compile_map_range(struct compiler *compiler, const struct map_range *range)
{
    const struct program *program = compiler->program;
    struct plc_map_entry held = {.first = range->first, .table = range->table, .kind = range->kind};
    if (range->prefix && strcmp(range->prefix, BLOCK_PREFIX) == 0) {
        held.address = (uint16_t)PLC_OUTPUT_ADDRESS(program->dialect->first_block);
        held.count = (uint16_t)plc_clamp((int64_t)last_block_number(program) + 1 -
                                             program->dialect->first_block,
                                         0, range->count);
    } else if (range->prefix) {
        held.address = placed_area(compiler, range->prefix)->address;
        held.count = placed_area(compiler, range->prefix)->count;
    }
    struct text *section = &compiler->sections[PLC_SECTION_MAP];
    if (held.count > 0)
        text_add(section, &held, sizeof held);
    if (range->count > held.count) {
        const struct plc_map_entry rest = {(uint16_t)(held.first + held.count),
                                           (uint16_t)(range->count - held.count), 0, held.table,
                                           PLC_MAP_ZEROS};
        text_add(section, &rest, sizeof rest);
    }
}

static void compile_sections(struct compiler *compiler, const struct source *source)
{
    const struct program *program = compiler->program;
    text_print(&compiler->sections[PLC_SECTION_NAME], "%s", program->title);
    compile_areas(compiler);
    for (size_t i = 0; i < program->block_count; i++)
        compile_block(compiler, &program->blocks[i]);
    put16(&compiler->sections[PLC_SECTION_CODE], PLC_OP_END);
    for (size_t i = 0; i < program->wire_count; i++)
        compile_wire(compiler, &program->wires[i]);
    for (size_t i = 0; i < program->dialect->map_count; i++)
        compile_map_range(compiler, &program->dialect->map[i]);
    text_add(&compiler->sections[PLC_SECTION_SOURCE], source->bytes.data, source->bytes.size);
}

bool compile(const struct source *source, struct image *image, struct error *error)
{
    struct compiler compiler = {.program = &source->program,
                                .symbols = symbols_for(&source->program)};
    const uint32_t memory = lay_out(&compiler);
    *image = (struct image){0};
    if (memory <= PLC_MEMORY_MAX) {
        compile_sections(&compiler, source);
        image->bytes = container_pack(compiler.sections, compiler.layout);
    }
    for (unsigned id = 0; id < PLC_SECTION_COUNT; id++)
        text_free(&compiler.sections[id]);
    symbols_free(&compiler.symbols);

    if (memory > PLC_MEMORY_MAX)
        return FAIL_INPUT(error,
                          "the program needs %u bytes of memory, and no device has more than %u; "
                          "use fewer timers, counters and messages",
                          memory, PLC_MEMORY_MAX);
    if (plc_image_open(&image->view, text_bytes(&image->bytes), (uint32_t)image->bytes.size,
                       PLC_MEMORY_MAX) == PLC_OK)
        return true;
    text_free(&image->bytes);
    return FAIL_INPUT(error, "the runtime rejects the compiled program; this is a fault in "
                             "plcterm, so please report it with the file");
}
