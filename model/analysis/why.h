/* Why a signal is as it is: a trace back through live values to what holds it there. */
#ifndef MODEL_ANALYSIS_WHY_H
#define MODEL_ANALYSIS_WHY_H

#include "model/program/live_values.h"

struct reason {
    struct signal signal;
    unsigned depth; /* below the one that was asked about */
    char *text;     /* a whole sentence */
};

/* Each reason is followed by those for the signals that it blames. */
struct reasons {
    struct reason *items;
    size_t count;
    bool is_cut; /* there were too many */
};

struct reasons why(const struct program *program, const struct signal *signal,
                   const struct live_values *live);
void reasons_free(struct reasons *reasons);

#endif
