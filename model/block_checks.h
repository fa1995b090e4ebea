/* The checks that concern one type of block. */
#ifndef MODEL_BLOCK_CHECKS_H
#define MODEL_BLOCK_CHECKS_H

#include "model/findings.h"
#include "model/program.h"

void check_block_by_type(const struct program *program, const struct block *block,
                         struct findings *findings);

#endif
