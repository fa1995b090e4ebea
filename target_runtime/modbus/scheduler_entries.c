#include "target_runtime/modbus/scheduler_entries.h"

const struct plc_entry_mode plc_entry_modes[PLC_ENTRY_MODES] = {
    {PLC_YEARLY, 0},    {PLC_MONTHLY, 0},   {PLC_WEEKLY, PLC_EVERY_DAY}, {PLC_ONCE, 0},
    {PLC_WEEKLY, 0x02}, {PLC_WEEKLY, 0x04}, {PLC_WEEKLY, 0x08},          {PLC_WEEKLY, 0x10},
    {PLC_WEEKLY, 0x20}, {PLC_WEEKLY, 0x40}, {PLC_WEEKLY, 0x01},          {PLC_WEEKLY, 0x1E},
    {PLC_WEEKLY, 0x3E}, {PLC_WEEKLY, 0x7E}, {PLC_WEEKLY, 0x61},          {PLC_WEEKLY, 0x41},
};

uint32_t plc_from_bcd(uint32_t bcd)
{
    uint32_t number = 0;
    for (int shift = 12; shift >= 0; shift -= 4) {
        if ((bcd >> shift & 15) > 9)
            return UINT16_MAX;
        number = number * 10 + (bcd >> shift & 15);
    }
    return number;
}

bool plc_entry_from_wire(uint64_t wire, uint32_t mode, struct plc_entry *entry)
{
    uint8_t parts[6];
    if (mode < 1 || mode > PLC_ENTRY_MODES)
        return false;
    for (uint32_t i = 0; i < sizeof parts; i++)
        parts[i] = (uint8_t)plc_from_bcd((uint8_t)(wire >> (40 - 8 * i)));
    const struct plc_entry_mode *meaning = &plc_entry_modes[mode - 1];
    *entry = (struct plc_entry){(uint8_t)(meaning->cycle | (wire >> 56 ? PLC_ENTRY_ON : 0)),
                                {meaning->cycle == PLC_ONCE ? parts[0] : 0,
                                 meaning->cycle <= PLC_YEARLY ? parts[1] : 0,
                                 meaning->cycle == PLC_WEEKLY ? meaning->days : parts[2]},
                                {parts[3], parts[4], parts[5]}};
    return true;
}
