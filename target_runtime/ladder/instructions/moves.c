/* Copying, filling and comparing. */
#include "target_runtime/ladder/machine.h"
#include "target_runtime/ladder/real.h"

/* PLC_GREATER, PLC_EQUAL or PLC_LESS, or none of them if a float is not a number. */
static unsigned order_of(const struct plc_execution *exec, unsigned left, unsigned right)
{
    const int64_t a = plc_get(exec, left);
    const int64_t b = plc_get(exec, right);
    if (!(plc_operand_types[exec->type->operand_types[left]].flags & PLC_FLOATS))
        return a == b ? PLC_EQUAL : a > b ? PLC_GREATER : PLC_LESS;
    const double x = plc_real_of(a, exec->width);
    const double y = plc_real_of(b, exec->width);
    return (x > y ? PLC_GREATER : 0U) | (x == y ? PLC_EQUAL : 0U) | (x < y ? PLC_LESS : 0U);
}

static void put_order(struct plc_execution *exec, unsigned operand, unsigned enqueue)
{
    for (unsigned i = 0; i < 3; i++)
        plc_put_item(exec, operand, i, enqueue >> i & 1);
}

void plc_do_relation(struct plc_execution *exec)
{
    exec->closes = order_of(exec, 0, 1) & exec->variant;
}

void plc_do_compare(struct plc_execution *exec)
{
    put_order(exec, 2, order_of(exec, 0, 1));
}

/* An upper limit below the lower one counts as that. */
void plc_do_compare_zone(struct plc_execution *exec)
{
    const unsigned of_low = order_of(exec, 0, 2);
    const unsigned of_high = order_of(exec, order_of(exec, 1, 0) == PLC_LESS ? 0 : 1, 2);
    if (of_low == PLC_GREATER || of_high == PLC_LESS)
        put_order(exec, 3, of_low == PLC_GREATER ? PLC_GREATER : PLC_LESS);
    else
        put_order(exec, 3, of_low && of_high ? PLC_EQUAL : 0);
}

void plc_do_compare_triples(struct plc_execution *exec)
{
    int64_t difference = 0;
    for (unsigned i = 0; i < 3 && difference == 0; i++)
        difference = plc_get(exec, i) - plc_get_word(exec, 3, i);
    put_order(exec, 4, difference == 0 ? PLC_EQUAL : difference > 0 ? PLC_GREATER : PLC_LESS);
}

void plc_do_move(struct plc_execution *exec)
{
    plc_put(exec, 1, plc_get(exec, 0));
}

void plc_do_move_run(struct plc_execution *exec)
{
    const struct plc_operand *from = &exec->operands[0];
    const struct plc_operand *to = &exec->operands[1];
    const bool goes_down = 8U * to->address + to->bit > 8U * from->address + from->bit;
    for (uint32_t done = 0; done < exec->counts[0]; done++) {
        const uint32_t item = goes_down ? exec->counts[0] - 1 - done : done;
        plc_put_item(exec, 1, item, plc_get_item(exec, 0, item));
    }
}

/* Items that land above their source go first, from the last down; then the others, upward. */
uint32_t plc_item_to_widen(const struct plc_execution *exec, uint32_t turn)
{
    const struct plc_operand *from = &exec->operands[0];
    const struct plc_operand *to = &exec->operands[1];
    const uint32_t count = exec->counts[0];
    const uint32_t item_bytes = from->kind == PLC_PACKED ? 32 : 4;
    const uint32_t gap = from->address > to->address ? (uint32_t)from->address - to->address : 0;
    const uint32_t below = (gap + item_bytes - 1) / item_bytes;
    const uint32_t above = below < count ? count - below : 0;
    return turn < above ? count - 1 - turn : turn - above;
}

void plc_do_fill(struct plc_execution *exec)
{
    const int64_t value = plc_get(exec, 0);
    for (uint32_t item = 0; item < exec->counts[0]; item++)
        plc_put_item(exec, 1, item, value);
}

/* The wrong way round, MSET does nothing and ZRST clears its first operand. */
void plc_do_set_zone(struct plc_execution *exec)
{
    const struct plc_operand *first = &exec->operands[0];
    const uint32_t last = exec->operands[1].address;
    uint32_t count = exec->variant ? 0 : 1;
    if (last < first->address)
        plc_fail(exec, PLC_REVERSED_RANGE);
    else
        count = (last - first->address) / (first->kind == PLC_WORDS ? 2 : 1) + 1;
    for (uint32_t item = 0; item < count; item++) {
        plc_put_item(exec, 0, item, exec->variant);
        if (plc_has_operand(exec->type, 2))
            plc_put_item(exec, 2, item, 0);
    }
    exec->machine->work += count;
}

void plc_do_swap(struct plc_execution *exec)
{
    const uint16_t word = (uint16_t)plc_get(exec, 0);
    plc_put(exec, 0, word << 8 | word >> 8);
}

void plc_do_exchange(struct plc_execution *exec)
{
    const int64_t first = plc_get(exec, 0);
    plc_put(exec, 0, plc_get(exec, 1));
    plc_put(exec, 1, first);
}
