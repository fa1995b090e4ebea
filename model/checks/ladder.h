/* The stages that a listing goes through once its lines are read, in this order. */
#ifndef MODEL_CHECKS_LADDER_H
#define MODEL_CHECKS_LADDER_H

#include "model/program/listing.h"

/* structure.c: finds the rungs, pairs what opens with what closes, and follows the labels. */
void check_structure(struct listing *listing, struct findings *findings);

/* implied.c: supplies the operands and flags that follow from the rest. */
void complete_instructions(const struct model *model, struct listing *listing);

/* operands.c: what is wrong or suspect about each instruction's operands, and double coils. */
void check_operands(const struct program *program, struct findings *findings);

/* loose_ends.c: contacts that nothing drives, and steps that lead nowhere. */
void check_loose_ends(const struct program *program, struct findings *findings);

/* The inputs of the high-speed counters HSC0, 2, 4 and 6 lie this far apart. */
#define COUNTER_CHANNELS 4U
#define INPUTS_PER_CHANNEL 3U
/* I0000 is X2's. */
#define FIRST_INTERRUPT_INPUT 2U
#define INTERRUPT_INPUTS 10U

#endif
