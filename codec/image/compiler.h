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

/* Adds the block to the code and the details. */
void compile_block(struct compiler *compiler, const struct block *block);

#endif
