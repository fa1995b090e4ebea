/* The xLogic, at the size of its largest model with sixteen expansion modules. */
#include "model/dialects/dialect.h"

/* An index is also the terminal's offset in the Modbus map. */
static const struct area areas[] = {
    {"I", PLC_AREA_INPUTS, PLC_BIT, 14, 16, 16, 8},
    {"Q", PLC_AREA_OUTPUTS, PLC_BIT, 10, 10, 16, 8},
    {"AI", PLC_AREA_ANALOG_INPUTS, PLC_I16, 8, 8, 16, 8},
    {"AQ", PLC_AREA_ANALOG_OUTPUTS, PLC_I16, 2, 2, 16, 2},
    {"F", PLC_AREA_FLAGS, PLC_BIT, .base_count = 256},
    {"AF", PLC_AREA_FLAGS, PLC_I16, .base_count = 256},
    {"C", PLC_AREA_CURSOR_KEYS, PLC_BIT, .base_count = 4},
};

static const struct special_flags specials[] = {
    {"F", 7, 1, PLC_AREA_FIRST_SCAN},
    {"AF", 0, 64, PLC_AREA_RETAINED},
};

static const struct map_range map[] = {
    {"I", PLC_DISCRETE_INPUTS, PLC_MAP_READ_ONLY, 0, 0},
    {"C", PLC_DISCRETE_INPUTS, PLC_MAP_READ_ONLY, 256, 0},
    {"Q", PLC_COILS, PLC_MAP_WRITABLE, 0, 0},
    {BLOCK_PREFIX, PLC_COILS, PLC_MAP_READ_ONLY, 256, 1024},
    {"F", PLC_COILS, PLC_MAP_WRITABLE, 1536, 0},
    {"AI", PLC_HOLDING_REGISTERS, PLC_MAP_READ_ONLY, 1024, 0},
    {"AQ", PLC_HOLDING_REGISTERS, PLC_MAP_WRITABLE, 1280, 0},
    /* AM, the blocks' analog outputs. No type in the catalog has one. */
    {NULL, PLC_HOLDING_REGISTERS, PLC_MAP_ZEROS, 1536, 1024},
    {"AF", PLC_HOLDING_REGISTERS, PLC_MAP_WRITABLE, 3072, 0},
};

static const struct vendor_range ranges[] = {
    {&plc_analog_threshold, "gain", -1000, 1000}, {&plc_analog_threshold, "offset", -10000, 10000},
    {&plc_analog_threshold, "on", -20000, 20000}, {&plc_analog_threshold, "off", -20000, 20000},
    {&plc_message_text, "priority", 1, 64},
};

const struct dialect xlogic_dialect = {
    .name = "xlogic",
    .vendor = "xLogic",
    .first_block = 1,
    .gate_inputs = 4,
    .longest_time_ms = (99 * 60 + 59) * 60000,
    .areas = areas,
    .area_count = PLC_COUNT(areas),
    .specials = specials,
    .special_count = PLC_COUNT(specials),
    .map = map,
    .map_count = PLC_COUNT(map),
    .ranges = ranges,
    .range_count = PLC_COUNT(ranges),
};
