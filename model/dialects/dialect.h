/* A vendor's names, ranges and Modbus map, as data. The compiler resolves all of it. */
#ifndef MODEL_DIALECTS_DIALECT_H
#define MODEL_DIALECTS_DIALECT_H

#include "model/support/error.h"
#include "target_runtime/blocks/catalog.h"
#include "target_runtime/image/format.h"

/* The terminals or flags that share a prefix. */
struct area {
    const char *prefix;
    uint8_t role, type;
    /* Numbered from 1. Where there are modules, letters follow 9, since I11 is on module 1. */
    uint16_t base_count;
    uint16_t first_module_index;
    uint8_t module_count, per_module;
};

/* Some flags of an area, with a further role. */
struct special_flags {
    const char *prefix;
    uint16_t first_index, count;
    uint8_t role;
};

struct map_range {
    const char *prefix; /* an area, BLOCK_PREFIX for the blocks' outputs, or NULL for zeros */
    uint8_t table, kind;
    uint16_t first;
    uint16_t count; /* 0 for as many as the area has */
};

#define BLOCK_PREFIX "B"

/* What the vendor's own controller allows. The runtime allows more. */
struct vendor_range {
    const struct plc_block_type *type;
    const char *field;
    int32_t min, max;
};

struct dialect {
    const char *name;
    const char *vendor;
    uint16_t first_block;
    uint8_t gate_inputs;
    uint32_t longest_time_ms;

    const struct area *areas;
    const struct special_flags *specials;
    const struct map_range *map;
    const struct vendor_range *ranges;
    size_t area_count, special_count, map_count, range_count;
};

extern const struct dialect xlogic_dialect;
#define DEFAULT_DIALECT (&xlogic_dialect)

bool dialect_find(const char *name, const struct dialect **dialect, struct error *error);
/* NULL if there is none with this prefix. */
const struct area *dialect_area(const struct dialect *dialect, const char *prefix);

uint16_t area_size(const struct area *area);
/* Empty for an index that lies between the base unit and the modules. */
struct word terminal_name(const struct area *area, unsigned index);
/* "I1..IE, I11..I18 to I161..I168" */
struct word area_range_text(const struct area *area);

/*
 * False unless `name` is a terminal. Even then `area` is set if the name has an area's shape, and
 * is NULL otherwise.
 */
bool terminal_find(const struct dialect *dialect, const char *name, const struct area **area,
                   uint16_t *index);

#endif
