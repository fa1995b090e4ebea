/* The order of evaluation for dialects that run blocks as the signals flow. */
#ifndef MODEL_BLOCKS_SCAN_ORDER_H
#define MODEL_BLOCKS_SCAN_ORDER_H

#include "model/program/program.h"
#include "model/support/findings.h"

/*
 * Puts each block after those on its pins, and reports a loop of pins. It also comes after those
 * that its parameters follow, except round a loop, where it sees their previous scan.
 */
void order_by_signals(struct program *program, struct findings *findings);

#endif
