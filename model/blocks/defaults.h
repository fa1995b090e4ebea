/* What follows from a block once all its lines are read: defaults that depend on other values. */
#ifndef MODEL_BLOCKS_DEFAULTS_H
#define MODEL_BLOCKS_DEFAULTS_H

#include "model/program/signal_list.h"
#include "model/support/findings.h"

/* It may add wires, so it comes before those are sorted. */
void apply_block_defaults(struct program *program, struct block *block, struct findings *findings);

/* The field of a modbus-read or modbus-write that lists its signals. */
#define REQUEST_SIGNALS 0U
/* False where its fault has been reported. */
bool request_signals_read(const struct program *program, const struct block *block,
                          struct signal_list *list);

#endif
