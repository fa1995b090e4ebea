/* The ladder's part in an online change: what its instructions remember, and what they drive. */
#ifndef CODEC_ONLINE_LADDER_H
#define CODEC_ONLINE_LADDER_H

#include "codec/image/symbols.h"
#include "codec/online/state_moves.h"

/* An instruction is known by its kind, its first device, and its place among those like it. */
void list_ladder_states(struct state_ranges *state_ranges, const struct symbols *symbols,
                        const struct plc_image *image);

/*
 * Marks, by address, what the ladder writes. Without `marks_all` it leaves out the relays and
 * registers that are meant to keep their value when nothing writes them.
 */
void mark_ladder_targets(bool *is_driven, const struct symbols *symbols, bool marks_all);

/* A bit for each output that a PWM instruction drives. */
uint32_t modulated_outputs(const struct program *program);

#endif
