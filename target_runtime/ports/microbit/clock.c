/* A free-running microsecond counter. It keeps counting while a flash erase halts the processor. */
#include "target_runtime/ports/microbit/drivers.h"
#include "target_runtime/ports/microbit/nrf51.h"

enum {
    READING,
    ALARM
};
#define CYCLE_US 1000U

void clock_init(void)
{
    /* Without the crystal the chip runs on, from an oscillator that is a few percent off. */
    CLOCK_START_CRYSTAL = 1;
    for (uint32_t tries = 0; !CLOCK_CRYSTAL_STARTED && tries < READY_TRIES; tries++) {
    }
    TIMER_WIDTH = TIMER_32_BITS;
    TIMER_PRESCALER = TIMER_1_MHZ;
    TIMER_INTERRUPT_SET = TIMER_ON_MATCH(ALARM);
    NVIC_ENABLE = 1U << TIMER_IRQ;
    TIMER_START = 1;
}

uint32_t clock_micros(void *context)
{
    TIMER_CAPTURE(READING) = 1;
    return TIMER_COMPARE(READING);
}

void clock_sleep(void)
{
    /* With interrupts held, an alarm cannot slip in before the sleep; it still ends it. */
    __asm__ volatile("cpsid i" ::: "memory");
    const uint32_t now_us = clock_micros(NULL);
    TIMER_COMPARE(ALARM) = now_us + CYCLE_US;
    if (clock_micros(NULL) - now_us < CYCLE_US / 2)
        __asm__ volatile("wfi");
    __asm__ volatile("cpsie i" ::: "memory");
}

void clock_interrupt(void)
{
    TIMER_MATCHED(ALARM) = 0;
}
