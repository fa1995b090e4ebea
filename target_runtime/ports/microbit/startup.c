/* The vector table, and what runs before main and after a crash. */
#include <string.h>

#include "target_runtime/ports/microbit/drivers.h"
#include "target_runtime/ports/microbit/nrf51.h"

/* From microbit.ld. */
extern uint8_t stack_end[], data_start[], data_end[], bss_start[], bss_end[];
extern const uint8_t data_in_flash[];

int main(void);
void reset(void);

void reset(void)
{
    memcpy(data_start, data_in_flash, (uintptr_t)data_end - (uintptr_t)data_start);
    memset(bss_start, 0, (uintptr_t)bss_end - (uintptr_t)bss_start);
    main();
}

/* No restart: the program would resume, crash again, and make the outputs chatter. */
static void crash(void)
{
    const struct plc_io none = {0};
    pins_write(NULL, &none);
    for (;;)
        __asm__ volatile("wfi");
}

__attribute__((section(".vectors"), used)) static const struct {
    void *stack;
    void (*exceptions[15])(void);
    void (*interrupts[32])(void);
} vectors = {
    .stack = stack_end,
    .exceptions = {reset, crash, crash}, /* reset, NMI, hard fault */
    .interrupts = {[UART_IRQ] = uart_interrupt, [TIMER_IRQ] = clock_interrupt},
};
