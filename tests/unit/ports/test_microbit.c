/* The micro:bit's watchdog and noise source on a model, its division, and its flash's wear. */
#include "target_runtime/base/bytes.h"
#include "target_runtime/ports/cortex_m/wear.h"
#include "target_runtime/ports/microbit/division.h"
#include "target_runtime/ports/microbit/drivers.h"
#include "target_runtime/ports/microbit/nrf51.h"
#include "tests/unit/testing.h"

static struct {
    uint32_t reasons, ticks, feeds;
    bool runs;
    bool makes_noise, removes_bias, has_byte;
    unsigned polls;
    uint8_t byte;
} nrf;

uint32_t reg_read(uintptr_t address)
{
    if (address == 0x4000D100) {
        if (nrf.makes_noise && !nrf.has_byte && ++nrf.polls % 5 == 0) {
            nrf.byte += 0x11;
            nrf.has_byte = true;
        }
        return nrf.has_byte;
    }
    if (address == 0x4000D508) {
        assert_true(nrf.has_byte && nrf.removes_bias);
        return nrf.byte;
    }
    assert_int_equal(address, 0x40000400);
    return nrf.reasons;
}

void reg_write(uintptr_t address, uint32_t value)
{
    if (address == 0x40000400)
        nrf.reasons &= ~value;
    if (address == 0x40010504 && !nrf.runs)
        nrf.ticks = value;
    if (address == 0x4000D000 || address == 0x4000D004)
        nrf.makes_noise = address == 0x4000D000;
    if (address == 0x4000D100)
        nrf.has_byte = value;
    if (address == 0x4000D504)
        nrf.removes_bias = value;
    nrf.runs |= address == 0x40010000 && value == 1;
    nrf.feeds += nrf.runs && address == 0x40010600 && value == 0x6E524635;
}

TEST(the_watchdog_starts_and_the_reason_of_a_reset_is_told_once)
{
    nrf.reasons = 2;
    assert_int_equal(watchdog_start(), PLC_BOOT_WATCHDOG);
    assert_int_equal(nrf.ticks, 131072);
    assert_int_equal(nrf.feeds, 1);
    nrf.reasons |= 1 | 4; /* the button, and a debugger */
    assert_int_equal(watchdog_start(), PLC_BOOT_POWER);
    nrf.reasons |= 8;
    assert_int_equal(watchdog_start(), PLC_BOOT_CRASH);
}

TEST(each_byte_of_noise_is_fresh_and_the_source_stops_afterwards)
{
    assert_int_equal(random_read(NULL), 0x11223344);
    assert_false(nrf.makes_noise);
    assert_int_equal(random_read(NULL), 0x55667788);
}

TEST(records_of_any_size_last_ten_years)
{
    const uint64_t ten_years_ms = UINT64_C(3653) * 86400000;
    for (uint32_t space = 16; space <= 10256; space += 8) {
        const uint64_t saves = ten_years_ms / wear_interval_ms(16384, space, 600000);
        assert_in_range(saves / (16368 / space) / 2, 1, 8800);
    }
    assert_int_equal(wear_interval_ms(16384, 520, 600000), 600000);
}

static void check_division(uint64_t a, uint64_t b)
{
    uint64_t remainder = 0;
    assert_int_equal(__udivmoddi4(a, b, &remainder), a / b);
    assert_int_equal(remainder, a % b);
    if ((int64_t)a != INT64_MIN || (int64_t)b != -1)
        assert_int_equal(__divdi3((int64_t)a, (int64_t)b), (int64_t)a / (int64_t)b);
}

static void check_short_division(uint32_t a, uint32_t b)
{
    assert_int_equal(__aeabi_uidiv(a, b), a / b);
    assert_int_equal(__aeabi_uidivmod(a, b), (uint64_t)(a % b) << 32 | a / b);

    const int64_t x = (int32_t)a;
    const int64_t y = (int32_t)b;
    assert_int_equal(__aeabi_idiv((int32_t)x, (int32_t)y), (int32_t)(x / y));
    assert_int_equal(__aeabi_idivmod((int32_t)x, (int32_t)y),
                     (uint64_t)(x % y) << 32 | (uint32_t)(x / y));
}

TEST(its_division_agrees_with_the_computer_s)
{
    /* Of each length: a power of two, its neighbours, and mixed bits; each with either sign. */
    uint64_t values[64 * 8];
    for (size_t i = 0; i < PLC_COUNT(values); i++) {
        const uint64_t size =
            i % 4 < 3 ? (UINT64_C(1) << i / 8) + i % 4 - 1 : UINT64_C(0x9E3779B97F4A7C15) >> i / 8;
        values[i] = i % 8 < 4 ? size : -size;
    }
    for (size_t i = 0; i < PLC_COUNT(values); i++) {
        for (size_t j = 0; j < PLC_COUNT(values); j++) {
            if (values[j] != 0)
                check_division(values[i], values[j]);
            if ((uint32_t)values[j] != 0)
                check_short_division((uint32_t)values[i], (uint32_t)values[j]);
        }
    }
}

RUN_TESTS(CASE(its_division_agrees_with_the_computer_s),
          CASE(the_watchdog_starts_and_the_reason_of_a_reset_is_told_once),
          CASE(each_byte_of_noise_is_fresh_and_the_source_stops_afterwards),
          CASE(records_of_any_size_last_ten_years))
