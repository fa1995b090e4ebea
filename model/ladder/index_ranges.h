/*
 * How far an index, or a count in a register, takes an operand. All that it reaches needs memory,
 * and the larger models have more devices than any controller of ours holds.
 */
#ifndef MODEL_LADDER_INDEX_RANGES_H
#define MODEL_LADDER_INDEX_RANGES_H

#include "model/program/listing.h"

/* Chunks start and end on a multiple of this, which keeps them few, and pairs of words aligned. */
#define DEVICE_GRAIN 16U

/*
 * The basic devices are all terminals, and as many of the others as the default model has. They fit
 * in memory together, so an index from one reaches all of its kind, and they exist even if unused.
 */
unsigned basic_size(const struct dialect *dialect, const struct area *area);

/*
 * The part of an operand's range that needs memory. A device without any is 0 already, so ZRST
 * needs just the basic ones and its two ends, and clears whatever lies between those in memory.
 */
struct terminal_run memory_range_of(const struct dialect *dialect,
                                    const struct instruction *instruction, unsigned operand);

/* Gives operands the widest bounds that fit, and warns where the vendor's would be wider. */
void limit_index_ranges(const struct program *program, struct findings *findings);

#endif
