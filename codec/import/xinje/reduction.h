/* A drawn rung as a listing needs it: contacts in series and in parallel, on a tree of forks. */
#ifndef CODEC_IMPORT_XINJE_REDUCTION_H
#define CODEC_IMPORT_XINJE_REDUCTION_H

#include "codec/import/xinje/grid.h"

enum term_kind {
    TERM_WIRE,
    TERM_CONTACT,
    TERM_SERIES,
    TERM_PARALLEL,
};

/* The first term is the one wire. Each comes after its two parts. */
struct term {
    enum term_kind kind;
    bool is_used; /* it lies between the rail and an output */
    uint32_t left, right;
    uint32_t row; /* of its topmost contact */
    const struct grid_cell *contact;
};

/* The first is the rail. As an index, 0 also means none. */
struct branch {
    uint32_t term;                  /* that leads to it from the fork before */
    const struct grid_cell *output; /* or NULL, if it ends in a fork */
    uint32_t first, last;           /* of the limbs on that fork, from the top */
    uint32_t next;
};

struct reduction {
    struct term *terms;
    struct branch *branches;
    uint32_t term_count, branch_count;
    const char *fault; /* why the rung has no such form, or NULL */
};

/* Disabled outputs count as absent. */
struct reduction reduce_rung(const struct grid *rung);
void reduction_free(struct reduction *reduction);

#endif
