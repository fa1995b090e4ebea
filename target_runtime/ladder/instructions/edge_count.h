/* An input's edges: from the board's counter where there is one, and else from the scan. */
#ifndef PLC_LADDER_INSTRUCTIONS_EDGE_COUNT_H
#define PLC_LADDER_INSTRUCTIONS_EDGE_COUNT_H

#include "target_runtime/ladder/machine.h"

struct plc_edge_count {
    uint32_t total;
    uint16_t unseen_ms; /* since a rise whose fall is still to come */
    uint8_t counted_as; /* 0, or 1 and the mode that `total` is in */
    uint8_t levels : 2, owes_fall : 1, has_looked : 1;
};

/* Since the last call, on the input that `operand` names. Quadrature can give less than 0. */
int32_t plc_count_edges(struct plc_execution *exec, unsigned operand,
                        struct plc_edge_count *edge_count, enum plc_count_mode mode);

/* A counter follows one kind of edge, so the falls are worked out from the rises and the level. */
struct plc_edges {
    uint32_t early_falls, rises, late_falls; /* in this order */
};

struct plc_edges plc_count_both_edges(struct plc_execution *exec, unsigned operand,
                                      struct plc_edge_count *edge_count);

#endif
