/* Bytes to and from a serial port, which is locked while it is open, or a TCP connection. */
#ifndef PROTOCOL_LINKS_TRANSPORT_H
#define PROTOCOL_LINKS_TRANSPORT_H

#include "protocol/links/sockets.h"
#include "target_runtime/ports/linux/tty.h"

struct carrier {
    char *name; /* the port's path, or the address as text */
    bool is_socket;
    struct address address;
    struct plc_line_settings settings;
    int fd; /* -1 while it is down */
    bool needs_rts;
};

/* One that is missing gets `patience_ms` to appear: its device may have just been started. */
bool carrier_open(struct carrier *carrier, uint32_t patience_ms, struct error *error);
void carrier_close(struct carrier *carrier);

/* Each of these closes the carrier if it fails. */
bool carrier_write(struct carrier *carrier, const uint8_t *bytes, size_t size, struct error *error);
/* Adds what comes first to `bytes`, which must have room. That is nothing at the deadline. */
bool carrier_read(struct carrier *carrier, struct plc_writer *bytes, uint64_t deadline_us,
                  struct error *error);

#endif
