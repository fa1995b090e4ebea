/* The LOGO!'s variable memory: V0.0, VB0, VW0 and VD0 are views of the same bytes. */
#ifndef MODEL_PROGRAM_VARIABLES_H
#define MODEL_PROGRAM_VARIABLES_H

#include "model/program/signal.h"
#include "target_runtime/base/packed.h"

#define VARIABLES_SECTION "variables"

static inline bool signal_is_variable(const struct signal *signal)
{
    return signal->kind == SIGNAL_TERMINAL && signal->area && signal->area->traits & AREA_IS_PACKED;
}

/* In bytes; 0 if the model has none. */
uint32_t variable_memory_size(const struct model *model);

/* Its first byte, counted in the variable memory, and its packed type. */
struct plc_ref variable_place(const struct signal *variable);
/* The other way. Open if there is none. */
struct signal variable_at(const struct model *model, struct plc_ref place);
/* False unless both are variables. */
bool variables_overlap(const struct signal *a, const struct signal *b);

/* Whether a write to its variable changes a parameter. */
bool wire_is_two_way(const struct wire *wire);
/* The first wire or tie onto any part of it, or NULL. */
const struct wire *wire_onto(const struct program *program, const struct signal *terminal,
                             bool is_two_way);

/* What keeps anything else from writing it, or NULL. */
static inline const struct wire *driver_of(const struct program *program,
                                           const struct signal *terminal)
{
    return wire_onto(program, terminal, false);
}

/* By enum tie_part; empty for the whole. NULL past the last. */
const char *tie_part_name(unsigned part);
/* Whether its variable can show that value, or that part of it. */
bool check_tie(const struct wire *tie, struct error *error);
/* The milliseconds that one of its variable counts for; 0 if that goes by the time base. */
uint32_t tie_unit_ms(const struct wire *tie);
/* What one of its variable counts for in a parameter, with the time base that the program has. */
int64_t tie_step(const struct wire *tie);
/* Whether a parameter that is tied to just this variable, if any is, takes the number. */
bool variable_takes(const struct program *program, const struct signal *variable, int64_t number,
                    struct error *error);
/* As a file would give it, with a tie's unit or part. */
struct word wire_source_text(const struct wire *wire);

#endif
