/* MSC: each station has a ring of the counts at which workpieces reach it and leave it. */
#include "target_runtime/base/value.h"
#include "target_runtime/ladder/instructions/edge_count.h"

#define STATIONS_MAX 32
#define WORKPIECES_MAX 64

enum {
    TRIGGER,
    SETUP = 2,
    DISTANCES,
    WORK,
    OUTPUTS,
    POSITION,
    INPUT
};

struct line {
    struct plc_continued_state continued;
    struct plc_edge_count edge_count;
    uint16_t steady_ms;
    uint8_t level, is_covered;
    uint32_t full_rings; /* a bit for each station; equal indexes could also mean an empty one */
};
PLC_STATE_FITS(struct line, PLC_STATIONS_STATE);

struct rings {
    struct plc_execution *exec;
    struct line *line;
    uint32_t stations, slots;
};

static uint32_t word_of_slot(const struct rings *rings, uint32_t station, uint32_t slot)
{
    return 2 * (rings->stations * (slot + 1) + station);
}

static uint32_t index_at(const struct rings *rings, uint32_t word)
{
    return (uint16_t)plc_get_word(rings->exec, WORK, word) % rings->slots;
}

static uint32_t slots_in_use(const struct rings *rings, uint32_t station)
{
    const uint32_t ahead = index_at(rings, station) - index_at(rings, rings->stations + station);
    return rings->line->full_rings >> station & 1 ? rings->slots
                                                  : (ahead + rings->slots) % rings->slots;
}

/* An even slot is an entry, and the odd one after it that workpiece's departure. */
static void record(const struct rings *rings, uint32_t station, bool is_departure)
{
    struct plc_execution *exec = rings->exec;
    const int64_t distance = plc_get_at(exec, DISTANCES, 2 * station, 2);
    const uint32_t slot = index_at(rings, station);
    const uint32_t used = slots_in_use(rings, station);
    if (distance == 0 || slot % 2 != is_departure || used + (is_departure ? 1 : 2) > rings->slots)
        return;
    rings->line->full_rings |= (uint32_t)(used + 1 == rings->slots) << station;
    const int64_t deviation =
        plc_get_at(exec, DISTANCES, 2 * (rings->stations * (is_departure ? 2 : 1) + station), 2);
    plc_put_at(exec, WORK, word_of_slot(rings, station, slot), 2,
               plc_get(exec, POSITION) + distance + deviation);
    plc_put_at(exec, WORK, station, 1, (slot + 1) % rings->slots);
}

static void follow(const struct rings *rings, uint32_t station)
{
    struct plc_execution *exec = rings->exec;
    const uint32_t slot = index_at(rings, rings->stations + station);
    const int64_t mark = plc_get_at(exec, WORK, word_of_slot(rings, station, slot), 2);
    if (slots_in_use(rings, station) == 0 || plc_wrap(plc_get(exec, POSITION) - mark, 2) < 0)
        return;
    rings->line->full_rings &= ~(1U << station);
    plc_put_item(exec, OUTPUTS, station, slot % 2 == 0);
    plc_put_at(exec, WORK, rings->stations + station, 1, (slot + 1) % rings->slots);
}

/* An edge counts if the level before it has stood for the filter time. */
static bool is_triggered(struct plc_execution *exec, struct line *line)
{
    const bool level = plc_get(exec, TRIGGER);
    const uint32_t steady_ms = line->steady_ms + exec->machine->step->elapsed_ms;
    const bool counts = level != line->level && level != line->is_covered &&
                        (int64_t)steady_ms >= plc_get_word(exec, SETUP, 2);
    line->steady_ms = level != line->level ? 0 : (uint16_t)plc_clamp(steady_ms, 0, INT16_MAX);
    line->level = level;
    line->is_covered = counts ? level : line->is_covered;
    return counts;
}

/* With PLC_OPTION, no CNT drives its counter, so it does that itself. */
void plc_do_stations(struct plc_execution *exec)
{
    struct line *line = exec->state;
    const struct rings rings = {
        exec, line, (uint32_t)plc_clamp(plc_get_word(exec, SETUP, 0), 0, STATIONS_MAX),
        2 * (uint32_t)plc_clamp(plc_get_word(exec, SETUP, 1), 1, WORKPIECES_MAX)};
    const int32_t pulses = exec->head & PLC_OPTION
                               ? plc_count_edges(exec, INPUT, &line->edge_count, PLC_COUNT_RISING)
                               : 0;
    if (exec->is_powered != exec->was_powered) {
        for (uint32_t station = 0; station < rings.stations; station++)
            plc_put_item(exec, OUTPUTS, station, 0);
    }
    if (!exec->is_powered)
        return;
    if (!exec->was_powered) {
        for (uint32_t word = 0; word < word_of_slot(&rings, 0, rings.slots); word++)
            plc_put_at(exec, WORK, word, 1, 0);
        line->level = line->is_covered = false;
        line->steady_ms = INT16_MAX;
        line->full_rings = 0;
    }
    plc_put(exec, POSITION, plc_get(exec, POSITION) + pulses);
    const bool has_edge = is_triggered(exec, line);
    for (uint32_t station = 0; station < rings.stations; station++) {
        if (has_edge)
            record(&rings, station, !line->is_covered);
        follow(&rings, station);
    }
}
