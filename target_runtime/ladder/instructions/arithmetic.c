/* Integer arithmetic, once for 16, 32 and 64 bits. A result that does not fit wraps. */
#include "target_runtime/ladder/machine.h"

/* With variant 1, it subtracts. Carry is above the largest number; borrow, below the smallest. */
static void put_sum(struct plc_execution *exec, unsigned operand, int64_t a, int64_t b)
{
    const uint64_t raw = exec->variant ? (uint64_t)a - (uint64_t)b : (uint64_t)a + (uint64_t)b;
    const int64_t sum = plc_wrap((int64_t)raw, exec->width);
    const bool goes_up = exec->variant ? b < 0 : b > 0;
    plc_set_relay(exec->machine, PLC_SM_ZERO, sum == 0);
    plc_set_relay(exec->machine, PLC_SM_BORROW, !goes_up && sum > a);
    plc_set_relay(exec->machine, PLC_SM_CARRY, goes_up && sum < a);
    plc_put(exec, operand, sum);
}

void plc_do_add(struct plc_execution *exec)
{
    put_sum(exec, 2, plc_get(exec, 0), plc_get(exec, 1));
}

void plc_do_add_to(struct plc_execution *exec)
{
    put_sum(exec, 0, plc_get(exec, 0), plc_get(exec, 1));
}

void plc_do_increment(struct plc_execution *exec)
{
    put_sum(exec, 0, plc_get(exec, 0), 1);
}

void plc_do_multiply(struct plc_execution *exec)
{
    plc_put(exec, 2, (int64_t)((uint64_t)plc_get(exec, 0) * (uint64_t)plc_get(exec, 1)));
}

static int64_t negated(int64_t value)
{
    return (int64_t)(0 - (uint64_t)value);
}

void plc_do_divide(struct plc_execution *exec)
{
    const int64_t dividend = plc_get(exec, 0);
    const int64_t divisor = plc_get(exec, 1);
    if (divisor == 0) {
        plc_fail(exec, PLC_DIVIDED_BY_ZERO);
        return;
    }
    plc_put_at(exec, 2, 0, exec->width, divisor == -1 ? negated(dividend) : dividend / divisor);
    plc_put_at(exec, 2, exec->width, exec->width, divisor == -1 ? 0 : dividend % divisor);
}

void plc_do_mean(struct plc_execution *exec)
{
    int64_t sum = 0;
    for (uint32_t item = 0; item < exec->counts[0]; item++)
        sum += plc_get_item(exec, 0, item);
    if (exec->counts[0] == 0)
        plc_fail(exec, PLC_DIVIDED_BY_ZERO);
    else
        plc_put(exec, 1, sum / exec->counts[0]);
}

void plc_do_bitwise(struct plc_execution *exec)
{
    const int64_t a = plc_get(exec, 0);
    const int64_t b = plc_get(exec, 1);
    plc_put(exec, 2, exec->variant == '&' ? a & b : exec->variant == '|' ? a | b : a ^ b);
}

void plc_do_complement(struct plc_execution *exec)
{
    plc_put(exec, 1, ~plc_get(exec, 0));
}

void plc_do_negate(struct plc_execution *exec)
{
    plc_put(exec, 0, negated(plc_get(exec, 0)));
}
