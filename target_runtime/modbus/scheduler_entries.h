/* A scheduler's entry as the APB puts it on the wire. The device and the tool both read it. */
#ifndef PLC_MODBUS_SCHEDULER_ENTRIES_H
#define PLC_MODBUS_SCHEDULER_ENTRIES_H

#include "target_runtime/blocks/compounds.h"

#define PLC_ENTRY_MODES 16U

/* The first is mode 1. */
extern const struct plc_entry_mode {
    uint8_t cycle, days;
} plc_entry_modes[PLC_ENTRY_MODES];

/* Of four digits. UINT16_MAX if one of them is past 9. */
uint32_t plc_from_bcd(uint32_t bcd);

/*
 * `wire` has the first register highest. False if `mode` is unknown. The date and the time are not
 * checked, but a part that is not BCD becomes one that plc_compound_is_valid refuses.
 */
bool plc_entry_from_wire(uint64_t wire, uint32_t mode, struct plc_entry *entry);

#endif
