/* The serial line of the USB interface chip: 8N1, driven by interrupts. */
#include "target_runtime/modbus/wire.h"
#include "target_runtime/ports/microbit/drivers.h"
#include "target_runtime/ports/microbit/nrf51.h"

enum {
    TX_PIN = 24,
    RX_PIN = 25,
    RING_SIZE = 516 /* holds the longest ASCII frame */
};

/* One side moves `head` and the other `tail`, so neither needs a lock. */
struct ring {
    volatile uint16_t head, tail;
    volatile uint8_t bytes[RING_SIZE];
};

static struct ring received, to_send;
static volatile bool sending;

static uint16_t after(uint16_t index)
{
    return index + 1 < RING_SIZE ? index + 1 : 0;
}

static void put(struct ring *ring, uint8_t byte)
{
    const uint16_t next = after(ring->head);
    if (next == ring->tail)
        return; /* the frame's CRC will tell */
    ring->bytes[ring->head] = byte;
    ring->head = next;
}

static bool take(struct ring *ring, uint8_t *byte)
{
    if (ring->tail == ring->head)
        return false;
    *byte = ring->bytes[ring->tail];
    ring->tail = after(ring->tail);
    return true;
}

static void send_next(void)
{
    uint8_t byte = 0;
    sending = take(&to_send, &byte);
    if (sending)
        UART_TX_DATA = byte;
}

/* The register is the rate as a share of 16 MHz, of 32 bits, with only the upper 20 in use. */
void uart_set_rate(void *context, uint8_t line, uint32_t baud)
{
    UART_BAUD_RATE = (baud * 1024 + 15625 / 2) / 15625 << 12;
}

void uart_init(void)
{
    GPIO_OUT_SET = 1U << TX_PIN;
    GPIO_CONFIG(TX_PIN) = GPIO_OUTPUT;
    GPIO_CONFIG(RX_PIN) = GPIO_PULL_UP;
    UART_TX_PIN = TX_PIN;
    UART_RX_PIN = RX_PIN;
    uart_set_rate(NULL, 0, PLC_DEFAULT_BAUD);
    UART_ENABLE = UART_ENABLED;
    UART_INTERRUPT_SET = UART_ON_RX_READY | UART_ON_TX_READY;
    NVIC_ENABLE = 1U << UART_IRQ;
    UART_START_RX = 1;
    UART_START_TX = 1;
}

size_t uart_receive(void *context, uint8_t line, uint8_t *data, size_t capacity)
{
    size_t count = 0;
    while (count < capacity && take(&received, &data[count]))
        count++;
    return count;
}

void uart_send(void *context, uint8_t line, const uint8_t *frame, size_t size)
{
    for (size_t i = 0; i < size; i++)
        put(&to_send, frame[i]);
    if (!sending)
        send_next();
}

void uart_interrupt(void)
{
    /* The event is cleared first: reading a byte raises it again if another waits. */
    while (UART_RX_READY) {
        UART_RX_READY = 0;
        put(&received, (uint8_t)UART_RX_DATA);
    }
    if (UART_TX_READY) {
        UART_TX_READY = 0;
        send_next();
    }
}
