/* Matches two programs' state by name, and says what to move where. It knows no kind of state. */
#ifndef CODEC_ONLINE_STATE_MOVES_H
#define CODEC_ONLINE_STATE_MOVES_H

#include "model/support/text.h"
#include "target_runtime/image/plan.h"

/* Items `first` to `first + count - 1` of whatever `name` stands for, end to end from `address`. */
struct state_range {
    struct word name;
    uint32_t first, count;
    uint32_t item_size, address;
};

/* In any order. A name may recur, with other items. */
struct state_ranges {
    struct state_range *items;
    size_t count;
};

void state_ranges_add(struct state_ranges *state_ranges, struct state_range state_range);

struct moves {
    struct plc_move *items; /* as few as will do, and in the order of a plan */
    size_t count;
};

/* An item is carried if both have it, with the same name, index and size. Sorts both lists. */
struct moves match_state(struct state_ranges *old, struct state_ranges *new);

bool moves_reach(const struct moves *moves, uint32_t new_address);
bool moves_take(const struct moves *moves, uint32_t old_address);

#endif
