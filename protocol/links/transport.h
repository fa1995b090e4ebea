/* Bytes to and from a serial port, which is locked while it is open, or a TCP connection. */
#ifndef PROTOCOL_LINKS_TRANSPORT_H
#define PROTOCOL_LINKS_TRANSPORT_H

#include "protocol/links/sockets.h"
#include "target_runtime/ports/linux/tty.h"

struct transport {
    char *name; /* the port's path, or the address as text */
    bool is_socket;
    struct address address;
    struct plc_line_settings settings;
    int fd; /* -1 while it is down */
    bool needs_rts;
};

/* One that is missing gets `wait_ms` to appear: its device may have just been started. */
bool transport_open(struct transport *transport, uint32_t wait_ms, struct error *error);
void transport_close(struct transport *transport);

/* Each of these closes the transport if it fails. */
bool transport_write(struct transport *transport, const uint8_t *bytes, size_t size,
                     struct error *error);
/* Adds what comes first to `bytes`, which must have room. That is nothing at the deadline. */
bool transport_read(struct transport *transport, struct plc_writer *bytes, uint64_t deadline_us,
                    struct error *error);

#endif
