/* What the parts of the compiler share. */
#ifndef CODEC_IMAGE_COMPILER_H
#define CODEC_IMAGE_COMPILER_H

#include "codec/image/container.h"
#include "codec/image/symbols.h"

struct compiler {
    const struct program *program;
    struct symbols symbols;
    struct plc_layout layout;
    uint32_t next_constant; /* its address */
    struct text sections[PLC_SECTION_COUNT];
};

/* As symbols_locate, but a number gets a place among the constants. */
struct plc_ref compiler_locate(struct compiler *compiler, const struct signal *signal);

static inline uint32_t last_block_number(const struct program *program)
{
    return program->block_count > 0 ? program->blocks[program->block_count - 1].number : 0;
}

void compile_areas(struct compiler *compiler);
void compile_map(struct compiler *compiler);

/* Adds the block to the code and the details. */
void compile_block(struct compiler *compiler, const struct block *block);

#endif
