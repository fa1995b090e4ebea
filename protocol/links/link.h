/* A way to one device. It carries Modbus PDUs, and knows nothing of what they mean. */
#ifndef PROTOCOL_LINKS_LINK_H
#define PROTOCOL_LINKS_LINK_H

#include "model/support/error.h"

/* How the front end follows the work. Any callback may be NULL. */
struct observer {
    void *context;
    void (*frame)(void *context, bool sent, const uint8_t *bytes, size_t size);
    void (*progress)(void *context, const char *task, size_t done, size_t total);
    bool (*is_cancelled)(void *context);
};

enum reception {
    RECEIVED,
    RECEIVED_NOTHING,
    RECEIVED_GARBAGE,
    RECEIVED_ERROR, /* the link is down */
};

struct link {
    /* Opens the link again if it was down. */
    bool (*send)(struct link *link, const uint8_t *pdu, size_t size, struct error *error);
    /* `pdu` has room for PLC_PDU_MAX bytes. */
    enum reception (*receive)(struct link *link, uint8_t *pdu, size_t *size, uint32_t timeout_ms,
                              struct error *error);
    void (*close)(struct link *link);

    const char *name;
    struct word settings; /* "9600 8N1 unit 1" */
    uint32_t byte_us;     /* the time that a byte takes */
    const struct observer *observer;
    struct plc_simulator *simulator; /* NULL unless that is the far end */
};

#endif
