/* Which terminals and flags a program uses. */
#ifndef MODEL_TERMINALS_H
#define MODEL_TERMINALS_H

#include "model/program.h"

/* For each terminal of `area`, whether it is named, read or driven. The caller frees it. */
bool *terminals_in_use(const struct program *program, const struct area *area);
bool area_is_in_use(const struct program *program, const struct area *area);

#endif
