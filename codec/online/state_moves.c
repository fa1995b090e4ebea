#include "codec/online/state_moves.h"

#include <string.h>

#include "model/support/memory.h"
#include "target_runtime/image/format.h"

/* Byte by byte, so holdings that overlap still give moves that do not. */
struct byte_map {
    uint16_t source[PLC_MEMORY_MAX]; /* for each new address; 0 is never carried, and means none */
    bool is_taken[PLC_MEMORY_MAX];   /* for each old one */
};

void state_ranges_add(struct state_ranges *state_ranges, struct state_range state_range)
{
    APPEND(state_ranges->items, state_ranges->count, state_range);
}

static int by_name(const void *left, const void *right)
{
    return strcmp(((const struct state_range *)left)->name.text,
                  ((const struct state_range *)right)->name.text);
}

static void match(struct byte_map *map, const struct state_range *old,
                  const struct state_range *new)
{
    const uint32_t first = old->first > new->first ? old->first : new->first;
    const uint32_t old_end = old->first + old->count;
    const uint32_t new_end = new->first + new->count;
    const uint32_t end = old_end < new_end ? old_end : new_end;
    if (old->item_size != new->item_size || first >= end)
        return;
    uint32_t from = old->address + (first - old->first) * old->item_size;
    uint32_t to = new->address + (first - new->first) * new->item_size;
    for (uint32_t left = (end - first) * old->item_size;
         left > 0 && from < PLC_MEMORY_MAX && to < PLC_MEMORY_MAX; left--, from++, to++) {
        if (map->source[to] == 0 && !map->is_taken[from]) {
            map->source[to] = (uint16_t)from;
            map->is_taken[from] = true;
        }
    }
}

static struct moves moves_of(const struct byte_map *map)
{
    struct moves moves = {0};
    for (uint16_t to = 1; to < PLC_MEMORY_MAX; to++) {
        const uint16_t from = map->source[to];
        struct plc_move *last = moves.count > 0 ? &moves.items[moves.count - 1] : NULL;
        if (last && last->to + last->size == to && last->from + last->size == from)
            last->size++;
        else if (from != 0)
            APPEND(moves.items, moves.count, (struct plc_move){from, to, 1, 0});
    }
    return moves;
}

struct moves match_state(struct state_ranges *old, struct state_ranges *new)
{
    struct byte_map *map = allocate(1, sizeof *map);
    sort(old->items, old->count, sizeof *old->items, by_name);
    sort(new->items, new->count, sizeof *new->items, by_name);
    for (size_t i = 0, first = 0; i < new->count; i++) {
        while (first < old->count && by_name(&old->items[first], &new->items[i]) < 0)
            first++;
        for (size_t j = first; j < old->count && by_name(&old->items[j], &new->items[i]) == 0; j++)
            match(map, &old->items[j], &new->items[i]);
    }
    const struct moves moves = moves_of(map);
    free(map);
    return moves;
}

bool moves_reach(const struct moves *moves, uint32_t new_address)
{
    for (size_t i = 0; i < moves->count; i++) {
        if (new_address - moves->items[i].to < moves->items[i].size)
            return true;
    }
    return false;
}

bool moves_take(const struct moves *moves, uint32_t old_address)
{
    for (size_t i = 0; i < moves->count; i++) {
        if (old_address - moves->items[i].from < moves->items[i].size)
            return true;
    }
    return false;
}
