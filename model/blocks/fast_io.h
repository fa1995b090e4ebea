/* Which blocks use the device's counters and pulse timers. */
#ifndef MODEL_BLOCKS_FAST_IO_H
#define MODEL_BLOCKS_FAST_IO_H

#include "model/program/program.h"
#include "model/support/findings.h"

/* Fills in the program's fast pins, and tells each pulse train its output. */
void assign_fast_terminals(struct program *program, struct findings *findings);

/* The output whose timer sends the block's pulses, counted from 0, or NOT_FOUND. */
int train_output_of(const struct block *block);

#endif
