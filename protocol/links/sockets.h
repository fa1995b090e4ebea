/* TCP addresses and sockets, for both ends. No socket blocks, and -1 is a failure. */
#ifndef PROTOCOL_LINKS_SOCKETS_H
#define PROTOCOL_LINKS_SOCKETS_H

#include "model/support/error.h"

struct address {
    char host[256];
    uint16_t port;
};

/* HOST[:PORT], where Modbus's own port is the default. An IPv6 host with a port has brackets. */
bool address_read_remote(const char *text, struct address *address, struct error *error);
/* [HOST:]PORT, where loopback is the default. */
bool address_read_local(const char *text, struct address *address, struct error *error);
/* The caller frees it. */
char *address_text(const struct address *address);

/* A port that refuses is tried for all of `wait_ms`: its device may have just been started. */
int socket_connect(const struct address *address, uint32_t wait_ms, struct error *error);
/* Makes `address` what was bound, in numbers, so port 0 becomes the one that was picked. */
int socket_listen(struct address *address, struct error *error);

#endif
