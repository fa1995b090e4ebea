/* A way to one device. It carries Modbus PDUs of any function. */
#ifndef PROTOCOL_LINKS_LINK_H
#define PROTOCOL_LINKS_LINK_H

#include "model/support/error.h"
#include "target_runtime/modbus/wire.h"

/* How the front end follows the work. Any callback may be NULL. */
struct observer {
    void *context;
    void (*frame)(void *context, bool sent, const uint8_t *bytes, size_t size);
    void (*progress)(void *context, const char *task, size_t done, size_t total);
    bool (*is_cancelled)(void *context);
};

struct outgoing {
    const uint8_t *pdu;
    size_t size;
    size_t reply_size; /* of the PDU that is expected; 0 if unknown */
    bool is_retry;     /* so a reply to an earlier try will do */
    uint32_t gap_us;   /* of silence before it, if that is more than the standard's */
};

struct incoming {
    uint8_t unit;
    size_t size;
    uint8_t pdu[PLC_PDU_MAX];
};

enum reception {
    RECEIVED,
    RECEIVED_NOTHING,
    RECEIVED_ECHO,       /* of the request; the reply may follow */
    RECEIVED_OTHER_UNIT, /* a sound frame of another unit */
    RECEIVED_GARBAGE,
    RECEIVED_ERROR, /* the link is down */
};

enum medium {
    MEDIUM_SERIAL,
    MEDIUM_TUNNEL, /* serial frames over TCP */
    MEDIUM_TCP,    /* whose replies name their request */
};

enum echo {
    ECHO_ABSENT,
    ECHO_PRESENT,
    ECHO_UNKNOWN,
};

struct link {
    /* Opens the link again if it was down. */
    bool (*send)(struct link *link, const struct outgoing *request, struct error *error);
    enum reception (*receive)(struct link *link, struct incoming *reply, uint32_t timeout_ms,
                              struct error *error);
    void (*close)(struct link *link);

    const char *name;
    struct word settings; /* "9600 8N1 unit 1" */
    enum medium medium;
    enum echo echo;
    uint32_t byte_us; /* the time that a byte takes */
    const struct observer *observer;
    struct plc_simulator *simulator; /* NULL unless that is the far end */
};

#endif
