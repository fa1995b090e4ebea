/* Single and double floats. Both are worked as doubles, which rounds singles no differently. */
#include "target_runtime/ladder/machine.h"
#include "target_runtime/ladder/real.h"

static double get_real(const struct plc_execution *exec, unsigned operand, uint32_t item)
{
    return plc_real_of(plc_get_item(exec, operand, item), exec->operands[operand].size);
}

static void put_real(struct plc_execution *exec, unsigned operand, uint32_t item, double real)
{
    plc_put_item(exec, operand, item, plc_bits_of(real, exec->operands[operand].size));
}

/* A 64-bit integer would be rounded twice on its way through a double. */
void plc_do_to_float(struct plc_execution *exec)
{
    const int64_t value = plc_get(exec, 0);
    put_real(exec, 1, 0, exec->width == 2 ? (double)(float)value : (double)value);
}

void plc_do_to_integer(struct plc_execution *exec)
{
    const double real = get_real(exec, 0, 0);
    const bool fits_64_bits = real >= -0x1p63 && real < 0x1p63;
    const int64_t value = fits_64_bits ? (int64_t)real : 0;
    plc_put(exec, 1, value);
    plc_set_relay(exec->machine, PLC_SM_ZERO, fits_64_bits && value == 0);
    plc_set_relay(exec->machine, PLC_SM_CARRY,
                  !fits_64_bits || plc_wrap(value, exec->width) != value);
}

void plc_do_to_double(struct plc_execution *exec)
{
    for (uint32_t turn = 0; turn < (exec->variant ? exec->counts[0] : 1); turn++) {
        const uint32_t item = exec->variant ? plc_item_to_widen(exec, turn) : 0;
        put_real(exec, 1, item, get_real(exec, 0, item));
    }
}

void plc_do_calculate(struct plc_execution *exec)
{
    const double a = get_real(exec, 0, 0);
    const double b = get_real(exec, 1, 0);
    if (exec->variant == '+' || exec->variant == '-')
        put_real(exec, 2, 0, exec->variant == '+' ? a + b : a - b);
    else if (exec->variant == '*')
        put_real(exec, 2, 0, a * b);
    else if (b == 0)
        plc_fail(exec, PLC_DIVIDED_BY_ZERO);
    else
        put_real(exec, 2, 0, a / b);
}

void plc_do_root(struct plc_execution *exec)
{
    const double square = get_real(exec, 0, 0);
    if (square < 0) {
        plc_fail(exec, PLC_BAD_ARGUMENT);
        return;
    }
    put_real(exec, 1, 0, plc_real_root(square));
    plc_set_relay(exec->machine, PLC_SM_ZERO, square == 0);
}

void plc_do_angular(struct plc_execution *exec)
{
    static double (*const functions[])(double) = {plc_real_sin,  plc_real_cos,  plc_real_tan,
                                                  plc_real_asin, plc_real_acos, plc_real_atan};
    double (*const function)(double) = functions[exec->variant];
    const double argument = get_real(exec, 0, 0);
    if ((function == plc_real_asin || function == plc_real_acos) && (argument < -1 || argument > 1))
        plc_fail(exec, PLC_BAD_ARGUMENT);
    else
        put_real(exec, 1, 0, function(argument));
}
