/*
 * A port as its author wrote it for the first release, with every header that the boards of that
 * release included. It starts with an empty flash, gets one request, and prints the reply.
 */
#include <stdio.h>
#include <string.h>

#include "target_runtime/base/bytes.h"
#include "target_runtime/base/calendar.h"
#include "target_runtime/engine/retain.h"
#include "target_runtime/engine/settings.h"
#include "target_runtime/image/format.h"
#include "target_runtime/ladder/functions.h"
#include "target_runtime/modbus/rtu.h"
#include "target_runtime/modbus/server.h"
#include "target_runtime/modbus/tcp.h"
#include "target_runtime/modbus/wire.h"
#include "target_runtime/panel/grid.h"
#include "target_runtime/panel/keys.h"
#include "target_runtime/plc.h"
#include "target_runtime/port.h"
#include "target_runtime/sms/modem.h"
#include "target_runtime/store/record.h"

#define SECTOR_SIZE 1024U
#define REGION_SIZE 4096U

static _Alignas(4) uint8_t flash[PLC_REGION_LOG][REGION_SIZE];
static _Alignas(4) uint8_t memory[1024];
static uint32_t now_us;
static struct plc_reader unread;

/* What ports call besides, so that the linker misses any that goes. */
typedef void any_function(void);
any_function *const optional_calls[] = {
    (any_function *)plc_modem_init,    (any_function *)plc_modem_poll,
    (any_function *)plc_tcp_init,      (any_function *)plc_tcp_room,
    (any_function *)plc_tcp_take,      (any_function *)plc_tcp_serve,
    (any_function *)plc_panel_draw,    (any_function *)plc_panel_press,
    (any_function *)plc_train_begin,   (any_function *)plc_train_advance,
    (any_function *)plc_train_segment, (any_function *)plc_rtu_is_down,
    (any_function *)plc_date_of,       (any_function *)plc_day_of,
    (any_function *)plc_seconds_of,    (any_function *)plc_time_of_day_at,
    (any_function *)plc_weekday_of,
};

static uint32_t micros(void *context)
{
    return now_us;
}

static void exchange_terminals(void *context, const struct plc_io *terminals)
{
}

static bool erase(void *context, const uint8_t *sector, uint32_t size)
{
    memset((uint8_t *)sector, 0xFF, size);
    return true;
}

static bool program(void *context, const uint8_t *at, const uint8_t *data, uint32_t size)
{
    memmove((uint8_t *)at, data, size);
    return true;
}

static size_t receive(void *context, uint8_t line, uint8_t *data, size_t capacity)
{
    size_t size = 0;
    for (; size < capacity && unread.left > 0; size++)
        data[size] = plc_read8(&unread);
    return size;
}

static void send(void *context, uint8_t line, const uint8_t *frame, size_t size)
{
    for (size_t i = 0; i < size; i++)
        printf("%02x", frame[i]);
}

int main(void)
{
    static const uint8_t report_server_id[] = {0x01, 0x11, 0xC0, 0x2C};
    static struct plc plc;
    static struct plc_rtu line;
    static struct plc_port port = {
        .name = "released",
        .memory = memory,
        .memory_size = sizeof memory,
        .micros = micros,
        .read_inputs = exchange_terminals,
        .write_outputs = exchange_terminals,
        .erase = erase,
        .write = program,
        .retain_interval_ms = 60000,
        .receive = receive,
        .send = send,
        .functions = plc_built_functions,
    };
    memset(flash, 0xFF, sizeof flash);
    for (unsigned i = 0; i < PLC_REGION_LOG; i++)
        port.regions[i] = (struct plc_region){flash[i], REGION_SIZE, SECTOR_SIZE};

    plc_start(&plc, &port);
    plc_rtu_init(&line, &plc, 0, PLC_DEFAULT_UNIT, PLC_DEFAULT_BAUD);
    plc.engine.lines[0].parity = 'E';
    plc.engine.lines[0].stop_bits = 1;
    for (unsigned ms = 0; ms < 100; ms++, now_us += 1000) {
        if (ms == 50)
            unread = plc_reader_of(report_server_id, sizeof report_server_id);
        plc_cycle(&plc);
        plc_rtu_poll(&line);
    }
    const bool is_as_delivered = plc.engine.settings.unit == 0 &&
                                 plc.engine.settings.lines[0].baud == 0 &&
                                 plc.engine.bus.traffic.held == 0;
    return plc_power_down(&plc) == PLC_OK && is_as_delivered ? 0 : 1;
}
