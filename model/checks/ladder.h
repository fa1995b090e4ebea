/* Checks a listing whose structure and defaults are known. */
#ifndef MODEL_CHECKS_LADDER_H
#define MODEL_CHECKS_LADDER_H

#include "model/program/listing.h"

/* operands.c: what is wrong or suspect about each instruction's operands, and double coils. */
void check_operands(const struct program *program, struct findings *findings);

/* unused_devices.c: contacts that nothing drives, and steps that lead nowhere. */
void check_loose_ends(const struct program *program, struct findings *findings);

#endif
