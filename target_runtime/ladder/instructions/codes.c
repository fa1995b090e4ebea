/* Conversions between integers and their codes: BCD, ASCII, one of many, and Gray. */
#include "target_runtime/ladder/machine.h"

#define POWER_IN_WORD 4U

void plc_do_widen_run(struct plc_execution *exec)
{
    for (uint32_t turn = 0; turn < exec->counts[0]; turn++) {
        const uint32_t item = plc_item_to_widen(exec, turn);
        plc_put_item(exec, 1, item, plc_get_item(exec, 0, item));
    }
}

/* Takes four digits in one base, and gives them the worth that they have in another. */
static void change_base(struct plc_execution *exec, uint32_t from, uint32_t to)
{
    uint32_t rest = (uint16_t)plc_get(exec, 0);
    uint32_t value = 0;
    bool valid = true;
    for (uint32_t worth = 1; worth < to * to * to * to; worth *= to, rest /= from) {
        valid &= rest % from < 10;
        value += rest % from * worth;
    }
    if (valid && rest == 0)
        plc_put(exec, 1, value);
    else
        plc_fail(exec, PLC_BAD_DIGIT);
}

void plc_do_from_bcd(struct plc_execution *exec)
{
    change_base(exec, 16, 10);
}

void plc_do_to_bcd(struct plc_execution *exec)
{
    change_base(exec, 10, 16);
}

/* The operand as a run of parts of `bits` each, the lowest first. */
static uint32_t get_part(const struct plc_execution *exec, unsigned operand, unsigned bits,
                         uint32_t index)
{
    return (uint32_t)plc_get_word(exec, operand, index * bits / 16) >> index * bits % 16 &
           ((1U << bits) - 1);
}

static void put_part(struct plc_execution *exec, unsigned bits, uint32_t index, uint32_t part)
{
    const unsigned shift = index * bits % 16;
    const uint32_t others =
        (uint32_t)plc_get_word(exec, 1, index * bits / 16) & ~(((1U << bits) - 1) << shift);
    plc_put_at(exec, 1, index * bits / 16, 1, others | part << shift);
}

void plc_do_to_ascii(struct plc_execution *exec)
{
    for (uint32_t i = 0; i < exec->counts[0]; i++)
        put_part(exec, 8, i,
                 (uint8_t) "0123456789ABCDEF"[get_part(exec, 0, 4, exec->counts[0] - 1 - i)]);
}

/* 16 or more if it is none. */
static uint32_t digit_of(uint32_t character)
{
    if (character >= '0' && character <= '9')
        return character - '0';
    return (character | 0x20) >= 'a' ? (character | 0x20) - 'a' + 10 : 16;
}

void plc_do_from_ascii(struct plc_execution *exec)
{
    const uint32_t count = exec->counts[0];
    for (uint32_t i = 0; i < count; i++) {
        if (digit_of(get_part(exec, 0, 8, i)) >= 16) {
            plc_fail(exec, PLC_BAD_DIGIT);
            return;
        }
    }
    for (uint32_t i = 0; i < plc_round_up(count, 4); i++)
        put_part(exec, 4, i, i < count ? digit_of(get_part(exec, 0, 8, count - 1 - i)) & 15 : 0);
}

static bool is_bits(const struct plc_execution *exec, unsigned operand)
{
    return exec->operands[operand].kind >= PLC_BITS_AT;
}

/* The bits that DECO and ENCO work on, or 0 if they are to do nothing. */
static uint32_t places_of(struct plc_execution *exec, unsigned operand)
{
    const int64_t power = plc_get(exec, 2);
    if (power < 0 || power > (is_bits(exec, operand) ? PLC_POWER_MAX : POWER_IN_WORD)) {
        plc_fail(exec, PLC_BAD_WIDTH);
        return 0;
    }
    const uint32_t places = power == 0 ? 0 : 1U << power;
    exec->machine->work += places;
    return places;
}

void plc_do_decode(struct plc_execution *exec)
{
    const uint32_t places = places_of(exec, 1);
    const uint32_t chosen = (uint32_t)plc_get(exec, 0) & (places - 1);
    if (places > 0 && !is_bits(exec, 1))
        plc_put(exec, 1, 1 << chosen);
    for (uint32_t place = 0; place < places && is_bits(exec, 1); place++)
        plc_put_item(exec, 1, place, place == chosen);
}

void plc_do_encode(struct plc_execution *exec)
{
    const uint32_t places = places_of(exec, 0);
    for (uint32_t done = 0; done < places; done++) {
        const uint32_t place = exec->variant ? done : places - 1 - done;
        if (is_bits(exec, 0) ? plc_get_item(exec, 0, place) : get_part(exec, 0, 1, place)) {
            plc_put(exec, 1, place);
            return;
        }
    }
}

static uint32_t get_unsigned(const struct plc_execution *exec)
{
    return exec->width == 1 ? (uint16_t)plc_get(exec, 0) : (uint32_t)plc_get(exec, 0);
}

void plc_do_to_gray(struct plc_execution *exec)
{
    const uint32_t value = get_unsigned(exec);
    plc_put(exec, 1, value ^ value >> 1);
}

void plc_do_from_gray(struct plc_execution *exec)
{
    uint32_t value = 0;
    for (uint32_t rest = get_unsigned(exec); rest != 0; rest >>= 1)
        value ^= rest;
    plc_put(exec, 1, value);
}
