#include "model/terminals.h"

#include "model/message.h"
#include "model/support/memory.h"

static void mark(bool *used, const struct area *area, const struct signal *signal)
{
    if (signal->kind == SIGNAL_TERMINAL && signal->area == area)
        used[signal->index] = true;
}

static void mark_block(bool *used, const struct area *area, const struct program *program,
                       const struct block *block)
{
    for (unsigned i = 0; i < plc_pin_count(block->type); i++)
        mark(used, area, &block->pins[i].source);
    for (unsigned i = 0; i < block->type->field_count; i++) {
        const struct setting *setting = &block->settings[i];
        struct message_line line;
        struct error error;
        mark(used, area, &setting->source);
        if (!setting->text || !message_line_read(program, setting->text, &line, &error))
            continue;
        for (size_t piece = 0; piece < line.count; piece++)
            mark(used, area, &line.pieces[piece].live);
        message_line_free(&line);
    }
}

bool *terminals_in_use(const struct program *program, const struct area *area)
{
    bool *used = allocate(area_size(area), sizeof *used);
    for (size_t i = 0; i < program->name_count; i++)
        mark(used, area, &program->names[i]->signal);
    for (size_t i = 0; i < program->wire_count; i++) {
        mark(used, area, &program->wires[i].target);
        mark(used, area, &program->wires[i].source);
    }
    for (size_t i = 0; i < program->block_count; i++)
        mark_block(used, area, program, &program->blocks[i]);
    return used;
}
