/* Warns of what is legal but suspect. */
#ifndef MODEL_CHECKS_PROGRAM_H
#define MODEL_CHECKS_PROGRAM_H

#include "model/program/program.h"
#include "model/support/findings.h"

void check_program(const struct program *program, struct findings *findings);

/* False if the vendor's own controller would refuse this value, which the runtime takes. */
bool vendor_allows(const struct dialect *dialect, const struct signal *parameter,
                   struct value value, struct error *error);

bool open_pin_is_high(const struct dialect *dialect, const struct plc_pin *pin);

#endif
