/* Why the ladder has left a device as it is: the rungs that write it, and what holds each. */
#ifndef MODEL_ANALYSIS_WHY_LADDER_H
#define MODEL_ANALYSIS_WHY_LADDER_H

#include "model/program/live_values.h"

/* Adds to `text` and to `blamed`. False if no instruction writes the device. */
bool explain_by_ladder(const struct program *program, const struct signal *device,
                       const struct live_values *live, struct text *text, struct signals *blamed);

#endif
