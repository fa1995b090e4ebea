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

int32_t plc_count_edges(struct plc_execution *exec, unsigned operand,
                        struct plc_edge_count *edge_count, enum plc_count_mode mode)
{
    const struct plc_ladder_step *step = exec->machine->step;
    const struct plc_edge_count before = *edge_count;
    const unsigned input = (unsigned)exec->operands[operand].address - step->ladder->inputs;
    edge_count->levels =
        (unsigned)(plc_get(exec, operand) + 2 * plc_get_item(exec, operand, 1)) & 3;
    edge_count->counted_as = step->services->count(step->context, input, mode, &edge_count->total)
                                 ? (uint8_t)(1 + mode)
                                 : 0;
    edge_count->has_looked = true;
    if (exec->is_priming || !before.has_looked)
        return 0;
    if (edge_count->counted_as == 0 || edge_count->counted_as != before.counted_as)
        return edges_between(before.levels, edge_count->levels, mode);
    return (int32_t)plc_clamp((int32_t)(edge_count->total - before.total), -COUNT_MAX, COUNT_MAX);
}

/* The level is filtered and the counter is not, so a low level says nothing for that long. */
struct plc_edges plc_count_both_edges(struct plc_execution *exec, unsigned operand,
                                      struct plc_edge_count *edge_count)
{
    const struct plc_ladder_step *step = exec->machine->step;
    const bool was_high = edge_count->levels & 1;
    const int32_t rises = plc_count_edges(exec, operand, edge_count, PLC_COUNT_RISING);
    const bool is_high = edge_count->levels & 1;
    struct plc_edges edges = {0};
    if (rises > 0) {
        edges = (struct plc_edges){edge_count->owes_fall, (uint32_t)rises, (uint32_t)rises - 1};
        edge_count->owes_fall = true;
    }
    edge_count->owes_fall |= is_high;
    edge_count->unseen_ms =
        rises > 0 || is_high
            ? 0
            : (uint16_t)plc_clamp(edge_count->unseen_ms + step->elapsed_ms, 0, UINT16_MAX);
    if (edge_count->owes_fall && !is_high &&
        ((was_high && rises <= 0) || edge_count->unseen_ms > step->filter_us / 1000)) {
        edges.late_falls++;
        edge_count->owes_fall = false;
    }
    return edges;
}
