#include "target_runtime/ladder/instructions/edge_count.h"

#include "target_runtime/base/value.h"

#define COUNT_MAX 1000000000

static int32_t edges_between(unsigned before, unsigned now, enum plc_count_mode mode)
{
    /* The place of each pair of levels in an encoder's cycle. */
    static const uint8_t places[] = {0, 1, 3, 2};
    const unsigned moved = (4U + places[now] - places[before]) % 4;
    if (mode == PLC_COUNT_QUADRATURE)
        return moved % 2 == 0 ? 0 : 2 - (int32_t)moved;
    return (before ^ now) & 1 && (now & 1) == (mode == PLC_COUNT_RISING);
}

int32_t plc_tally(struct plc_act *act, unsigned operand, struct plc_tally *tally,
                  enum plc_count_mode mode)
{
    const struct plc_ladder_step *step = act->machine->step;
    const struct plc_tally before = *tally;
    const unsigned input = (unsigned)act->operands[operand].address - step->ladder->inputs;
    tally->levels = (unsigned)(plc_get(act, operand) + 2 * plc_get_item(act, operand, 1)) & 3;
    tally->counted_as =
        step->services->count(step->context, input, mode, &tally->total) ? (uint8_t)(1 + mode) : 0;
    tally->has_looked = true;
    if (act->is_priming || !before.has_looked)
        return 0;
    if (tally->counted_as == 0 || tally->counted_as != before.counted_as)
        return edges_between(before.levels, tally->levels, mode);
    return (int32_t)plc_clamp((int32_t)(tally->total - before.total), -COUNT_MAX, COUNT_MAX);
}

/* The level is filtered and the counter is not, so a low level says nothing for that long. */
struct plc_edges plc_tally_both(struct plc_act *act, unsigned operand, struct plc_tally *tally)
{
    const struct plc_ladder_step *step = act->machine->step;
    const bool was_high = tally->levels & 1;
    const int32_t rises = plc_tally(act, operand, tally, PLC_COUNT_RISING);
    const bool is_high = tally->levels & 1;
    struct plc_edges edges = {0};
    if (rises > 0) {
        edges = (struct plc_edges){tally->owes_fall, (uint32_t)rises, (uint32_t)rises - 1};
        tally->owes_fall = true;
    }
    tally->owes_fall |= is_high;
    tally->unseen_ms =
        rises > 0 || is_high
            ? 0
            : (uint16_t)plc_clamp(tally->unseen_ms + step->elapsed_ms, 0, UINT16_MAX);
    if (tally->owes_fall && !is_high &&
        ((was_high && rises <= 0) || tally->unseen_ms > step->filter_us / 1000)) {
        edges.late_falls++;
        tally->owes_fall = false;
    }
    return edges;
}
