/* A Modbus device's names and addresses. plcterm-map(5) describes the file that it comes from. */
#ifndef MODEL_MAPS_MAP_H
#define MODEL_MAPS_MAP_H

#include "model/dialects/dialect.h"
#include "target_runtime/image/image.h"
#include "target_runtime/modbus/wire.h"

#define MAP_AXES 2U
#define MAP_ADDRESSES 0x10000U

enum point_type {
    POINT_BIT,
    POINT_U8, /* only in a table of bits */
    POINT_S16,
    POINT_U16,
    POINT_S32,
    POINT_U32,
    POINT_F32,
    POINT_ENTRY,
    POINT_BCD8, /* these two are only for a clock */
    POINT_BCD16,
};

/* What our runtime answers with. A plain row gets the terminals of its area, if it has one. */
enum row_content {
    HOLDS_TERMINALS,
    HOLDS_OUTPUTS,
    HOLDS_PARAMETERS,
    HOLDS_VALUES,
    HOLDS_ENTRIES,
    HOLDS_UNIT,
    HOLDS_LATCHES,
    HOLDS_STATE,
    HOLDS_CLOCK,
};

enum clock_part {
    PART_YEAR,
    PART_MONTH,
    PART_DAY,
    PART_HOUR,
    PART_MINUTE,
    PART_SECOND,
    PART_WEEKDAY,
    PART_CENTURY,
    PART_COUNT
};

/* One number in a name. */
struct map_axis {
    uint32_t first, count;
    uint32_t step;   /* from one number to the next */
    uint32_t stride; /* the same in addresses */
};

/* A value, or a run of them with numbered names. */
struct map_row {
    char around[MAP_AXES + 1][32]; /* the name's text before, between and after the numbers */
    struct map_axis axes[MAP_AXES];
    uint8_t axis_count;
    bool is_octal;
    const struct area *area; /* which then gives the names; or NULL */
    bool has_count;          /* so it has addresses where its area has no terminals */

    uint8_t table;
    uint16_t address;
    uint32_t functions; /* a bit for each */
    bool is_writable, is_alone;
    bool is_ours; /* no vendor's controller has it */
    enum row_content content;

    enum point_type type;
    bool is_low_first;
    uint32_t factor; /* from the number on the wire to that in `field` */
    struct plc_field field;
    uint32_t shown; /* how many the screens list unasked */
    struct word about;

    uint16_t run, stop;        /* of the state */
    uint8_t parts[PART_COUNT]; /* of the clock */
    uint8_t part_count;
};

/* It never changes, so threads can share it. */
struct device_map {
    struct word name;
    const struct model *model; /* or NULL */
    struct text warnings;      /* about its file */

    /* The line as delivered. Each is 0 unless given. */
    uint32_t baud, gap_us;
    char parity;
    uint8_t stop_bits, unit, tcp_unit;

    uint16_t most_bits, most_registers; /* in one read */
    struct map_row *rows;
    size_t row_count;
    uint8_t readable[PLC_ENTRIES]
                    [MAP_ADDRESSES / 8]; /* a bit for each that a merged read may span */
};

/* One value. Its element counts through the row, the last number fastest. */
struct point {
    const struct map_row *row;
    uint32_t element;
};

/* Of a number; 0 for a bit. A table of bits holds its high byte first, and each lowest bit first.
 */
unsigned row_bytes(const struct map_row *row);
/* In bits or registers. */
unsigned row_width(const struct map_row *row);
uint32_t row_size(const struct map_row *row);
/* Whether the tool offers its values by name. */
bool row_has_points(const struct map_row *row);
/* "D0..D511" */
struct word row_range_text(const struct map_row *row);

/* Modules leave gaps. */
bool point_exists(struct point point);
uint32_t point_address(struct point point);
struct word point_name(struct point point);
bool point_find(const struct device_map *map, const char *name, struct point *point,
                struct error *error);

/* The first, or NULL. */
const struct map_row *map_row_holding(const struct device_map *map, enum row_content content);

void map_add_row(struct device_map *map, const struct map_row *row);
/* Whether one read may span all from `first` to before `end`. */
bool map_spans(const struct device_map *map, uint8_t table, uint32_t first, uint32_t end);
void map_free(struct device_map *map);

/* The text of a map that is built in, or NULL. */
const char *built_in_map(const char *name);
#define BUILT_IN_MAPS "xlogic, logo, apb, xinje"

#endif
