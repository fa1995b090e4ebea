#include "protocol/links/transport.h"

#include <errno.h>
#include <poll.h>
#include <sys/socket.h>
#include <termios.h>
#include <unistd.h>

#include "model/values/duration.h"
#include "protocol/links/clock.h"
#include "protocol/links/ports.h"

static void await_path(const char *path, uint32_t patience_ms)
{
    const uint64_t give_up_us = clock_now_us() + (uint64_t)patience_ms * US_PER_MS;
    while (access(path, F_OK) != 0 && clock_now_us() < give_up_us)
        clock_sleep_until(clock_now_us() + 10ULL * US_PER_MS);
}

bool carrier_open(struct carrier *carrier, uint32_t patience_ms, struct error *error)
{
    if (carrier->is_socket) {
        carrier->fd = socket_connect(&carrier->address, patience_ms, error);
        return carrier->fd >= 0;
    }
    await_path(carrier->name, patience_ms);
    int cause = plc_tty_open(carrier->name, &carrier->settings, &carrier->fd);
    if (cause == 0 && carrier->settings.is_rs485)
        cause = plc_tty_use_rs485(carrier->fd, &carrier->needs_rts);
    if (cause != 0)
        carrier_close(carrier);
    return cause == 0 || port_failure(carrier->name, cause, error);
}

void carrier_close(struct carrier *carrier)
{
    if (carrier->fd >= 0)
        close(carrier->fd);
    carrier->fd = -1;
}

static bool lose(struct carrier *carrier, struct error *error)
{
    carrier_close(carrier);
    if (carrier->is_socket)
        return FAIL(error, ERROR_LINK,
                    "%s has closed the connection; check that it is up, speaks this protocol and "
                    "has room for another client",
                    carrier->name);
    return FAIL(error, ERROR_LINK,
                "%s has gone away; check that the adapter is plugged in, then try again",
                carrier->name);
}

bool carrier_write(struct carrier *carrier, const uint8_t *bytes, size_t size, struct error *error)
{
    if (carrier->is_socket)
        return send(carrier->fd, bytes, size, MSG_NOSIGNAL) == (ssize_t)size ||
               lose(carrier, error);
    if (carrier->needs_rts)
        plc_tty_set_rts(carrier->fd, true);
    /* A frame that the port has no room for is lost like any other. */
    const bool is_up = write(carrier->fd, bytes, size) >= 0 || errno == EAGAIN;
    if (carrier->needs_rts) {
        tcdrain(carrier->fd);
        plc_tty_set_rts(carrier->fd, false);
    }
    return is_up || lose(carrier, error);
}

bool carrier_read(struct carrier *carrier, struct plc_writer *bytes, uint64_t deadline_us,
                  struct error *error)
{
    for (;;) {
        struct pollfd wait = {.fd = carrier->fd, .events = POLLIN};
        const uint64_t now_us = clock_now_us();
        const struct timespec left =
            clock_timespec(deadline_us > now_us ? deadline_us - now_us : 0);
        if (ppoll(&wait, 1, &left, NULL) == 0)
            return true;
        const ssize_t count =
            read(carrier->fd, bytes->data + bytes->size, bytes->capacity - bytes->size);
        if (count > 0) {
            bytes->size += (size_t)count;
            return true;
        }
        if (count == 0 || (errno != EAGAIN && errno != EINTR) || wait.revents & (POLLHUP | POLLERR))
            return lose(carrier, error);
    }
}
