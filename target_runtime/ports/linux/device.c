#include "target_runtime/ports/linux/device.h"

#include <errno.h>
#include <poll.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#define CYCLE_MS 1
#define REOPEN_US 1000000U

static uint32_t micros(void *context)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint32_t)now.tv_sec * 1000000U + (uint32_t)now.tv_nsec / 1000U;
}

static bool read_clock(void *context, uint32_t *seconds)
{
    return plc_clock_file_read(&((const struct plc_linux_device *)context)->clock, seconds);
}

static bool write_clock(void *context, uint32_t seconds)
{
    return plc_clock_file_write(&((struct plc_linux_device *)context)->clock, seconds);
}

static const struct plc_flash_file *flash_of(const void *context)
{
    return &((const struct plc_linux_device *)context)->flash;
}

static bool erase_flash(void *context, const uint8_t *sector, uint32_t size)
{
    return plc_flash_file_erase(flash_of(context), sector, size);
}

static bool write_flash(void *context, const uint8_t *at, const uint8_t *data, uint32_t size)
{
    return plc_flash_file_write(flash_of(context), at, data, size);
}

static bool sync_flash(void *context)
{
    return plc_flash_file_sync(flash_of(context));
}

static size_t receive(void *context, uint8_t line, uint8_t *data, size_t capacity)
{
    const struct plc_linux_device *device = context;
    const ssize_t count = device->fd < 0 ? 0 : read(device->fd, data, capacity);
    return count > 0 ? (size_t)count : 0;
}

static void send_frame(void *context, uint8_t line, const uint8_t *frame, size_t size)
{
    const struct plc_linux_device *device = context;
    /* On a wire, a reply that nobody read is gone. A pseudo-terminal would keep it. */
    if (device->far_end >= 0)
        tcflush(device->far_end, TCIFLUSH);
    /* A frame that does not fit is lost like any other, and the master asks again. */
    while (write(device->fd, frame, size) < 0 && errno == EINTR) {
    }
}

static void set_rate(void *context, uint8_t line, uint32_t baud)
{
    struct plc_linux_device *device = context;
    device->line.settings.baud = baud;
    if (device->fd >= 0 && !device->line.is_pty)
        plc_tty_configure(device->fd, &device->line.settings);
}

int plc_linux_power_up(struct plc_linux_device *device, const char *state_directory)
{
    device->fd = device->far_end = -1;
    device->line = (struct plc_linux_line){0};
    const int error = plc_flash_file_open(&device->flash, state_directory, PLC_HOSTED_FLASH_SIZE);
    if (error != 0)
        return error;

    plc_clock_file_open(&device->clock, state_directory);
    plc_hosted_init(&device->hosted, "linux", device->flash.data);
    struct plc_port *port = &device->hosted.port;
    port->micros = micros;
    port->read_clock = read_clock;
    port->write_clock = write_clock;
    port->erase = erase_flash;
    port->write = write_flash;
    port->sync = sync_flash;
    port->receive = receive;
    port->send = send_frame;
    port->set_rate = set_rate;
    plc_start(&device->plc, port);
    return 0;
}

int plc_linux_open_line(struct plc_linux_device *device, const struct plc_linux_line *line)
{
    struct plc_settings *stored = &device->plc.engine.settings;
    stored->unit = line->has_unit ? 0 : stored->unit;
    stored->lines[0].baud = line->has_baud ? 0 : stored->lines[0].baud;
    stored->lines[0].is_ascii |= line->settings.is_ascii;
    device->line = *line;
    plc_rtu_init(&device->rtu, &device->plc, 0, line->unit, line->settings.baud);
    return line->is_pty ? plc_tty_open_pty(line->path, &device->fd, &device->far_end)
                        : plc_tty_open(line->path, &device->line.settings, &device->fd);
}

void plc_linux_turn(struct plc_linux_device *device)
{
    plc_cycle(&device->plc);
    plc_rtu_poll(&device->rtu);

    /* An unplugged adapter must not stop the program, nor spin the loop. */
    struct pollfd line = {.fd = device->fd, .events = POLLIN};
    if (poll(&line, 1, CYCLE_MS) > 0 && line.revents & (POLLHUP | POLLERR) &&
        !device->line.is_pty) {
        close(device->fd);
        device->fd = -1;
        device->lost_us = micros(device);
    } else if (device->fd < 0 && micros(device) - device->lost_us >= REOPEN_US) {
        plc_tty_open(device->line.path, &device->line.settings, &device->fd);
        device->lost_us = micros(device);
    }
}

enum plc_status plc_linux_power_down(struct plc_linux_device *device)
{
    const enum plc_status status = plc_power_down(&device->plc);
    if (device->line.is_pty && device->fd >= 0)
        plc_tty_remove_link(device->line.path, device->fd);
    if (device->far_end >= 0)
        close(device->far_end);
    if (device->fd >= 0)
        close(device->fd);
    plc_flash_file_close(&device->flash);
    return status;
}
