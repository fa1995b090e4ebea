#include "target_runtime/ladder/operand_types.h"

#ifdef PLC_WITHOUT_DOCS
#define DOCS(form, only)
#else
#define DOCS(form, only) form, only
#endif

#define PLC_TAKES_0 0
#define ROW(name, accepts, size, extent, flags, form, only)                                        \
    {PLC_TAKES_##accepts, size, PLC_##extent, flags, DOCS(form, only)},

const struct plc_operand_type plc_operand_types[PLC_OPERAND_COUNT] = {PLC_OPERAND_TYPES(ROW)};

static uint32_t repeats(uint8_t extent, const uint32_t counts[2])
{
    switch (extent) {
    case PLC_BY_COUNT:
        return counts[0];
    case PLC_BY_SECOND_COUNT:
        return counts[1];
    case PLC_BY_HALF_COUNT:
        return (counts[0] + 1) / 2;
    case PLC_BY_QUARTER_COUNT:
        return (counts[0] + 3) / 4;
    case PLC_BY_POWER:
        return counts[0] <= PLC_POWER_MAX ? 1U << counts[0] : 0;
    default:
        return 1;
    }
}

uint32_t plc_devices_taken(const struct plc_operand_type *spec, unsigned width, unsigned kind,
                           unsigned bit, const uint32_t counts[2])
{
    const uint32_t items = plc_operand_size(spec, width) * repeats(spec->extent, counts);
    if (kind == PLC_BITS_OF_WORDS)
        return (bit + items + 15) / 16;
    return kind == PLC_PACKED ? 16 * items : items;
}
