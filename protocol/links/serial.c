/* libmodbus frames and checks. The port is opened here, since libmodbus neither locks nor checks
 * it. */
#include "protocol/links/serial.h"

#include <errno.h>
#include <modbus.h>
#include <poll.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "model/support/memory.h"
#include "model/values/duration.h"
#include "protocol/links/clock.h"
#include "protocol/links/ports.h"
#include "target_runtime/base/crc.h"
#include "target_runtime/modbus/ascii.h"

enum {
    CRC_SIZE = 2
};

/* A USB adapter hands a frame over in bursts, up to some 50 ms apart. */
#define BURST_GAP_MS 200U

struct serial_link {
    struct link link;
    char *path;
    struct plc_line_settings settings;
    uint8_t unit;
    int fd; /* -1 while the port is gone */
    modbus_t *modbus;
    uint64_t quiet_since_us;
};

static bool open_port(struct serial_link *serial, struct error *error)
{
    const int cause = plc_tty_open(serial->path, &serial->settings, &serial->fd);
    if (cause != 0)
        return port_failure(serial->path, cause, error);
    modbus_set_socket(serial->modbus, serial->fd);
    return true;
}

static void lose_port(struct serial_link *serial, struct error *error)
{
    close(serial->fd);
    serial->fd = -1;
    error_set(error, ERROR_LINK,
              "%s has gone away; check that the adapter is plugged in, then try again",
              serial->path);
}

static void trace(const struct link *link, bool sent, const uint8_t *frame, size_t size)
{
    if (link->observer->frame)
        link->observer->frame(link->observer->context, sent, frame, size);
}

/* libmodbus has no ASCII. */
static bool send_ascii(struct serial_link *serial, uint8_t *frame, size_t size, struct error *error)
{
    size = plc_ascii_spell(frame, size);
    if (write(serial->fd, frame, size) < 0 && errno != EAGAIN) {
        lose_port(serial, error);
        return false;
    }
    trace(&serial->link, true, frame, size);
    return true;
}

static bool send_pdu(struct link *link, const uint8_t *pdu, size_t size, struct error *error)
{
    struct serial_link *serial = (struct serial_link *)link;
    if (serial->fd < 0 && !open_port(serial, error))
        return false;
    uint8_t frame[PLC_ASCII_FRAME_MAX] = {serial->unit};
    struct plc_writer writer = {frame, sizeof frame, 1};
    plc_write_bytes(&writer, pdu, size);

    /* Other units on the bus need the silence to tell the last reply from this request. */
    clock_sleep_until(serial->quiet_since_us + plc_frame_gap_us(serial->settings.baud));
    tcflush(serial->fd, TCIFLUSH);
    if (serial->settings.is_ascii)
        return send_ascii(serial, frame, writer.size, error);
    /* A frame that the port has no room for is lost like any other. */
    if (modbus_send_raw_request(serial->modbus, frame, (int)writer.size) < 0 && errno != EAGAIN) {
        lose_port(serial, error);
        return false;
    }
    plc_write16(&writer, plc_crc16(frame, writer.size));
    trace(link, true, frame, writer.size);
    return true;
}

/* Lets the rest of a broken frame pass, so that a retry does not collide with it. */
static void await_silence(const struct serial_link *serial)
{
    const uint64_t give_up_us = clock_now_us() +
                                (uint64_t)MODBUS_RTU_MAX_ADU_LENGTH * serial->link.byte_us +
                                (uint64_t)BURST_GAP_MS * US_PER_MS;
    struct pollfd port = {.fd = serial->fd, .events = POLLIN};
    uint8_t ignored[MODBUS_RTU_MAX_ADU_LENGTH];
    while (clock_now_us() < give_up_us && poll(&port, 1, BURST_GAP_MS / 4) > 0 &&
           read(serial->fd, ignored, sizeof ignored) > 0) {
    }
}

static enum reception receive_ascii(struct serial_link *serial, uint8_t *pdu, size_t *size,
                                    struct error *error)
{
    struct pollfd port = {.fd = serial->fd, .events = POLLIN};
    struct plc_ascii_reader reader = {0};
    enum plc_ascii_news news = PLC_ASCII_NOTHING;
    uint8_t heard[2 * PLC_ASCII_FRAME_MAX];
    uint8_t frame[PLC_ASCII_BYTES_MAX];
    size_t count = 0;
    while (news == PLC_ASCII_NOTHING && count < sizeof heard && poll(&port, 1, BURST_GAP_MS) > 0) {
        if (read(serial->fd, &heard[count], 1) != 1) {
            lose_port(serial, error);
            return RECEIVED_ERROR;
        }
        news = plc_ascii_take(&reader, frame, heard[count++]);
    }
    trace(&serial->link, false, heard, count);
    if (news != PLC_ASCII_FRAME || frame[0] != serial->unit) {
        await_silence(serial);
        return RECEIVED_GARBAGE;
    }
    *size = plc_ascii_size(&reader) - 1;
    memcpy(pdu, frame + 1, *size);
    return RECEIVED;
}

static enum reception receive_pdu(struct link *link, uint8_t *pdu, size_t *size,
                                  uint32_t timeout_ms, struct error *error)
{
    struct serial_link *serial = (struct serial_link *)link;
    struct pollfd port = {.fd = serial->fd, .events = POLLIN};
    /* libmodbus reports a frame that breaks off as a timeout too. Those two need different advice.
     */
    const int ready = poll(&port, 1, (int)timeout_ms);
    if (ready <= 0)
        return RECEIVED_NOTHING;
    if (serial->settings.is_ascii)
        return receive_ascii(serial, pdu, size, error);

    uint8_t frame[MODBUS_RTU_MAX_ADU_LENGTH];
    const int count = modbus_receive_confirmation(serial->modbus, frame);
    const int cause = errno;
    enum reception reception = RECEIVED;
    if (count > 1 + CRC_SIZE && frame[0] == serial->unit) {
        trace(link, false, frame, (size_t)count);
        *size = (size_t)count - 1 - CRC_SIZE;
        memcpy(pdu, frame + 1, *size);
    } else if (count >= 0 || cause == ETIMEDOUT || cause >= MODBUS_ENOBASE) {
        await_silence(serial);
        reception = RECEIVED_GARBAGE;
    } else {
        lose_port(serial, error);
        reception = RECEIVED_ERROR;
    }
    serial->quiet_since_us = clock_now_us();
    return reception;
}

static void close_link(struct link *link)
{
    struct serial_link *serial = (struct serial_link *)link;
    if (serial->fd >= 0)
        close(serial->fd);
    modbus_free(serial->modbus);
    free(serial->path);
    free(serial);
}

static void await_path(const char *path, uint32_t patience_ms)
{
    const uint64_t give_up_us = clock_now_us() + (uint64_t)patience_ms * US_PER_MS;
    while (access(path, F_OK) != 0 && clock_now_us() < give_up_us)
        clock_sleep_until(clock_now_us() + 10ULL * US_PER_MS);
}

struct link *serial_link_open(const char *path, struct plc_line_settings settings, uint8_t unit,
                              uint32_t patience_ms, struct error *error)
{
    await_path(path, patience_ms);
    struct serial_link *serial = allocate(1, sizeof *serial);
    *serial = (struct serial_link){
        .path = copy_string(path), .settings = settings, .unit = unit, .fd = -1};
    serial->link = (struct link){
        .send = send_pdu,
        .receive = receive_pdu,
        .close = close_link,
        .name = serial->path,
        .settings = word_of("%u 8%c%u%s unit %u", settings.baud, settings.parity,
                            settings.stop_bits, settings.is_ascii ? " ASCII" : "", unit),
        .byte_us = (settings.is_ascii ? 24 : 12) * US_PER_SECOND / settings.baud,
    };
    serial->modbus = modbus_new_rtu("opened by plcterm", (int)settings.baud, settings.parity, 8,
                                    settings.stop_bits);
    if (!serial->modbus)
        abort(); /* the settings are valid, so only for want of memory */
    modbus_set_slave(serial->modbus, unit);
    modbus_set_byte_timeout(serial->modbus, 0, BURST_GAP_MS * US_PER_MS);
    if (open_port(serial, error))
        return &serial->link;
    close_link(&serial->link);
    return NULL;
}
