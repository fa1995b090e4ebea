/* A controller model's terminals and flags, and how they are named. */
#ifndef MODEL_DIALECTS_AREA_H
#define MODEL_DIALECTS_AREA_H

#include "model/support/error.h"
#include "target_runtime/image/format.h"
#include "target_runtime/image/terminal_numbers.h"

enum area_trait {
    AREA_IS_OPTIONAL = 1,  /* takes memory only if it is used, and yields to the program's names */
    AREA_IS_READ_ONLY = 2, /* a block drives it */
    AREA_IS_UNTYPED = 4,   /* holds counts, hundredths and milliseconds alike */
    AREA_IN_HUNDREDTHS = 8,
    AREA_OVERLAYS = 16,  /* lies in the memory of the area before it */
    AREA_IS_SPARSE = 32, /* a device of the ladder, which lies in chunks */
    AREA_IS_RETAINED = 64,
    AREA_IS_SECRET = 128, /* reads as 0 from outside */
    AREA_IS_PACKED = 256, /* a view of the variable memory, numbered by byte; see variables.h */
};

/* The terminals or flags that share a prefix. An index is also the offset in the Modbus map. */
struct area { /* NOLINT(clang-analyzer-optin.performance.Padding): tables fill it by position */
    const char *prefix;
    uint8_t role, type;
    uint32_t base_count; /* those that are named without a module */
    uint8_t numbering;
    uint16_t traits;
    uint8_t on_base_unit; /* 0 for all of `base_count` */
    uint16_t first_module_index;
    uint8_t module_count, per_module, module_stride;
    uint8_t module_banks; /* where it is numbered in banks; see image/terminal_numbers.h */
};

struct model {
    const char *name;
    const struct area *areas;
    size_t area_count;
    uint32_t fast_inputs, fast_outputs; /* a bit for each */
    uint32_t filter_us;                 /* where it differs from the dialect's */
    uint16_t most_blocks;
    bool retains_nothing;
};

#define AREAS(array) .areas = (array), .area_count = PLC_COUNT(array)

/* Each is NULL if the model has none. */
const struct area *area_named(const struct model *model, const char *prefix);
const struct area *area_of_role(const struct model *model, uint8_t role);

uint32_t area_size(const struct area *area);
uint16_t area_on_base_unit(const struct area *area);
/* From one index to the next that shares no byte with it. */
unsigned area_step(const struct area *area);
struct terminal_run {
    unsigned first, end;
};

/* Those that a range may span together with this one: all, or its unit's, or its kind of modules'.
 */
struct terminal_run bank_of(const struct area *area, unsigned index);
/* Modules leave gaps. */
bool terminal_exists(const struct area *area, unsigned index);
/* Empty for one that does not exist. */
struct word terminal_name(const struct area *area, unsigned index);
/* "I1..IE, and on modules I11..I18 to I161..I168" */
struct word area_range_text(const struct area *area);

/*
 * False unless `name` is a terminal. Even then `area` is set if the name has an area's shape, and
 * is NULL otherwise.
 */
bool terminal_find(const struct model *model, const char *name, const struct area **area,
                   uint32_t *index);

#endif
