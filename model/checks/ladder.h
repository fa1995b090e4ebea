/* Checks a listing whose structure and defaults are known. */
#ifndef MODEL_CHECKS_LADDER_H
#define MODEL_CHECKS_LADDER_H

#include "model/program/listing.h"
#include "target_runtime/ladder/functions.h"

/* operands.c: what is wrong or suspect about each instruction's operands, and double coils. */
void check_operands(const struct program *program, struct findings *findings);

/* unused_devices.c: contacts that nothing drives, and steps that lead nowhere. */
void check_unused_devices(const struct program *program, struct findings *findings);

/* c_functions.c: calls that are not among `known`. `listing` may be NULL. It sorts the findings. */
void check_c_functions(const struct listing *listing, const struct plc_c_function *known,
                       struct findings *findings);

#endif
