/* What follows from a block once all its lines are read: defaults that depend on other values. */
#ifndef MODEL_BLOCKS_DEFAULTS_H
#define MODEL_BLOCKS_DEFAULTS_H

#include "model/program/program.h"
#include "model/support/findings.h"

/* It may add wires, so it comes before those are sorted. */
void derive_block(struct program *program, struct block *block, struct findings *findings);

#endif
