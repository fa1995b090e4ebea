/* What follows from a block once all its lines are read: defaults that depend on other values. */
#ifndef MODEL_DERIVE_H
#define MODEL_DERIVE_H

#include "model/findings.h"
#include "model/program.h"

/* It may add wires, so it comes before those are sorted. */
void derive_block(struct program *program, struct block *block, struct findings *findings);

#endif
