/* What a listing leaves unsaid: a timer's register, a counter's input, where a step ends. */
#ifndef MODEL_LADDER_DEFAULTS_H
#define MODEL_LADDER_DEFAULTS_H

#include "model/program/listing.h"

/* The inputs of the high-speed counters HSC0, 2, 4 and 6 lie this far apart. */
#define COUNTER_CHANNELS 4U
#define INPUTS_PER_CHANNEL 3U
/* I0000 is X2's. */
#define FIRST_INTERRUPT_INPUT 2U
#define INTERRUPT_INPUTS 10U

/* After the structure has been checked. */
void apply_ladder_defaults(const struct model *model, struct listing *listing);

#endif
