/* Matches two programs' state by name, and says what to move where. It knows no kind of state. */
#ifndef CODEC_ONLINE_STATE_MOVES_H
#define CODEC_ONLINE_STATE_MOVES_H

#include "model/support/text.h"
#include "target_runtime/image/plan.h"

/* Items `first` to `first + count - 1` of whatever `name` stands for, end to end from `address`. */
struct holding {
    struct word name;
    uint32_t first, count;
    uint32_t item_size, address;
};

/* In any order. A name may recur, with other items. */
struct holdings {
    struct holding *items;
    size_t count;
};

void holdings_add(struct holdings *holdings, struct holding holding);

struct moves {
    struct plc_move *items; /* as few as will do, and in the order of a plan */
    size_t count;
};

/* An item is carried if both have it, with the same name, index and size. Sorts both lists. */
struct moves carry(struct holdings *old, struct holdings *new);

bool moves_reach(const struct moves *moves, uint32_t new_address);
bool moves_take(const struct moves *moves, uint32_t old_address);

#endif
