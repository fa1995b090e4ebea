/* One rung as a circuit: which contacts lie in series and in parallel, and where power flows. */
#ifndef MODEL_LADDER_RUNG_H
#define MODEL_LADDER_RUNG_H

#include "model/program/listing.h"
#include "model/program/live_values.h"

enum node_kind {
    NODE_TAP, /* the bus, or what fed the output before */
    NODE_CONTACT,
    NODE_SERIES,
    NODE_PARALLEL,
};

/* Each comes after its two parts. */
struct node {
    enum node_kind kind;
    size_t instruction; /* of a contact */
    size_t left, right;
    bool conducts;
};

/* An output, and the nodes from `first` to `root` that feed it. */
struct branch {
    size_t first, root;
    size_t output; /* NOWHERE if the rung lacks one */
    bool has_power;
};

struct rung {
    size_t first, end; /* its instructions */
    struct node *nodes;
    struct branch *branches;
    size_t node_count, branch_count;
    bool is_fed; /* its bus has power */
};

size_t rung_start(const struct listing *listing, size_t instruction);
size_t rung_end(const struct listing *listing, size_t instruction);

/* The one that has this instruction. It may have faults. Without `live`, nothing has power. */
struct rung rung_of(const struct program *program, size_t instruction,
                    const struct live_values *live);
void rung_free(struct rung *rung);

/* NULL if the instruction is no output of the rung. */
const struct branch *branch_of(const struct rung *rung, size_t output);
/* An operand as the instruction takes it: as a float, or in its width. */
struct signal operand_signal(const struct instruction *instruction, unsigned operand);
/* The bit that says whether a step or a BLOCK runs. Open for any other instruction. */
struct signal running_bit_of(const struct program *program, const struct instruction *feeder);

#endif
