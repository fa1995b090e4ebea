/* The checks that concern one type of block. */
#ifndef MODEL_CHECKS_BLOCKS_H
#define MODEL_CHECKS_BLOCKS_H

#include "model/program/program.h"
#include "model/support/findings.h"

void check_block_by_type(const struct program *program, const struct block *block,
                         struct findings *findings);

#endif
