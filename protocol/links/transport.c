#include "protocol/links/transport.h"

#include <errno.h>
#include <poll.h>
#include <sys/socket.h>
#include <termios.h>
#include <unistd.h>

#include "model/values/duration.h"
#include "protocol/links/clock.h"
#include "protocol/links/ports.h"

static void await_path(const char *path, uint32_t wait_ms)
{
    const uint64_t give_up_us = clock_now_us() + (uint64_t)wait_ms * US_PER_MS;
    while (access(path, F_OK) != 0 && clock_now_us() < give_up_us)
        clock_sleep_until(clock_now_us() + 10ULL * US_PER_MS);
}

bool transport_open(struct transport *transport, uint32_t wait_ms, struct error *error)
{
    if (transport->is_socket) {
        transport->fd = socket_connect(&transport->address, wait_ms, error);
        return transport->fd >= 0;
    }
    await_path(transport->name, wait_ms);
    int cause = plc_tty_open(transport->name, &transport->settings, &transport->fd);
    if (cause == 0 && transport->settings.is_rs485)
        cause = plc_tty_use_rs485(transport->fd, &transport->needs_rts);
    if (cause != 0)
        transport_close(transport);
    return cause == 0 || port_failure(transport->name, cause, error);
}

void transport_close(struct transport *transport)
{
    if (transport->fd >= 0)
        close(transport->fd);
    transport->fd = -1;
}

static bool lose(struct transport *transport, struct error *error)
{
    transport_close(transport);
    if (transport->is_socket)
        return FAIL(error, ERROR_LINK,
                    "%s has closed the connection; check that it is up, speaks this protocol and "
                    "has room for another client",
                    transport->name);
    return FAIL(error, ERROR_LINK,
                "%s has gone away; check that the adapter is plugged in, then try again",
                transport->name);
}

bool transport_write(struct transport *transport, const uint8_t *bytes, size_t size,
                     struct error *error)
{
    if (transport->is_socket)
        return send(transport->fd, bytes, size, MSG_NOSIGNAL) == (ssize_t)size ||
               lose(transport, error);
    if (transport->needs_rts)
        plc_tty_set_rts(transport->fd, true);
    /* A frame that the port has no room for is lost like any other. */
    const bool is_up = write(transport->fd, bytes, size) >= 0 || errno == EAGAIN;
    if (transport->needs_rts) {
        tcdrain(transport->fd);
        plc_tty_set_rts(transport->fd, false);
    }
    return is_up || lose(transport, error);
}

bool transport_read(struct transport *transport, struct plc_writer *bytes, uint64_t deadline_us,
                    struct error *error)
{
    for (;;) {
        struct pollfd wait = {.fd = transport->fd, .events = POLLIN};
        const uint64_t now_us = clock_now_us();
        const struct timespec left =
            clock_timespec(deadline_us > now_us ? deadline_us - now_us : 0);
        if (ppoll(&wait, 1, &left, NULL) == 0)
            return true;
        const ssize_t count =
            read(transport->fd, bytes->data + bytes->size, bytes->capacity - bytes->size);
        if (count > 0) {
            bytes->size += (size_t)count;
            return true;
        }
        if (count == 0 || (errno != EAGAIN && errno != EINTR) || wait.revents & (POLLHUP | POLLERR))
            return lose(transport, error);
    }
}
