/* The blocks that make requests to other devices: what they leave unsaid, and what cannot work. */
#ifndef MODEL_CHECKS_REQUESTS_H
#define MODEL_CHECKS_REQUESTS_H

#include "model/program/program.h"
#include "model/support/findings.h"

/* Gives a modbus-read or modbus-write the count and the code that suit its signals. */
void derive_request(struct program *program, struct block *block, struct findings *findings);

/* For a block of any type. */
void check_request(const struct program *program, const struct block *block,
                   struct findings *findings);

#endif
