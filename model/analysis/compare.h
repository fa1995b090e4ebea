/* How two programs differ, in blocks and values. Comments, order and spelling do not count. */
#ifndef MODEL_ANALYSIS_COMPARE_H
#define MODEL_ANALYSIS_COMPARE_H

#include "model/program/program.h"

struct difference {
    char *subject;      /* "B2.t" */
    char *left, *right; /* empty where that program has no such thing */
};

struct differences {
    struct difference *items;
    size_t count;
};

/* Both programs are free of faults. */
struct differences compare_programs(const struct program *left, const struct program *right);
void differences_free(struct differences *differences);

#endif
