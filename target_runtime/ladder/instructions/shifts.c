/* Shifts within a number, and along a run of bits or words. */
#include "target_runtime/ladder/machine.h"

void plc_do_shift(struct plc_execution *exec)
{
    const unsigned bits = 16 * exec->width;
    const uint32_t top = 1U << (bits - 1);
    const bool rotates = exec->variant & PLC_ROTATES;
    uint32_t value = (uint32_t)plc_get(exec, 0) & (top | (top - 1));
    uint32_t count = exec->counts[0];
    if (count == 0)
        return;
    if (count > bits)
        count = rotates ? (count - 1) % bits + 1 : bits + 1;
    bool out = false;
    while (count-- > 0) {
        if (exec->variant & PLC_LEFT) {
            out = value & top;
            value = (value & (top - 1)) << 1 | (rotates && out);
        } else {
            out = value & 1;
            const bool fill = rotates ? out : exec->variant & PLC_SIGNED && value & top;
            value = value >> 1 | (fill ? top : 0);
        }
    }
    plc_put(exec, 0, value);
    plc_set_relay(exec->machine, PLC_SM_CARRY, out);
}

void plc_do_shift_run(struct plc_execution *exec)
{
    const uint32_t length = exec->counts[0];
    const uint32_t distance = exec->counts[1];
    if (distance > length) {
        plc_fail(exec, PLC_REVERSED_RANGE);
        return;
    }
    const uint32_t kept = length - distance;
    const bool goes_up = exec->variant & PLC_LEFT;
    for (uint32_t done = 0; done < kept; done++) {
        const uint32_t from = goes_up ? kept - 1 - done : distance + done;
        plc_put_item(exec, 1, goes_up ? from + distance : done, plc_get_item(exec, 1, from));
    }
    for (uint32_t item = 0; item < distance; item++)
        plc_put_item(exec, 1, goes_up ? item : kept + item, plc_get_item(exec, 0, item));
}
