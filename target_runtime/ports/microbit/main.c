/* The runtime on a BBC micro:bit v1. */
#include "target_runtime/modbus/rtu.h"
#include "target_runtime/ports/microbit/drivers.h"
#include "target_runtime/ports/microbit/nrf51.h"

#define KIB 1024U
#define REGION(start_kib, size_kib)                                                                \
    {                                                                                              \
        (const uint8_t *)((start_kib)*KIB), (size_kib)*KIB, NVMC_PAGE_SIZE                         \
    }

static _Alignas(4) uint8_t memory[10 * KIB];

static struct plc_port port = {
    .name = "microbit",
    .memory = memory,
    .memory_size = sizeof memory,
    .micros = clock_micros,
    .read_inputs = pins_read,
    .write_outputs = pins_write,
    /* The code has the first 80 KiB. Stored programs fix this layout. */
    .regions =
        {
            [PLC_REGION_SLOT_A] = REGION(80, 48),
            [PLC_REGION_SLOT_B] = REGION(128, 48),
            [PLC_REGION_JOURNAL] = REGION(176, 16),
            [PLC_REGION_RETAIN] = REGION(192, 32),
            [PLC_REGION_LOG] = REGION(224, 32),
        },
    .erase = flash_erase,
    .write = flash_write,
    .retain_interval_ms = 10 * 60 * 1000, /* the board gives no warning of a power cut */
    .receive = uart_receive,
    .send = uart_send,
    .set_rate = uart_set_rate,
};

int main(void)
{
    static struct plc plc;
    static struct plc_rtu line;

    port.terminals = pins_init();
    clock_init();
    plc_start(&plc, &port);
    uart_init();
    plc_rtu_init(&line, &plc, 0, PLC_DEFAULT_UNIT, PLC_DEFAULT_BAUD);
    for (;;) {
        plc_cycle(&plc);
        plc_rtu_poll(&line);
        clock_sleep();
    }
}
