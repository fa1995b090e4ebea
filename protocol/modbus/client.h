/* Requests to one device: our own services, and plain Modbus. */
#ifndef PROTOCOL_MODBUS_CLIENT_H
#define PROTOCOL_MODBUS_CLIENT_H

#include "protocol/links/link.h"
#include "protocol/services/authentication.h"
#include "target_runtime/base/status.h"
#include "target_runtime/modbus/wire.h"

struct client_rules {
    uint32_t timeout_ms;
    uint8_t retries;
    uint8_t spare_retries; /* on top, for a device that was there a moment ago */
    uint32_t gap_us;       /* between frames, if the device needs more than the standard's */
    bool read_only;        /* writes are refused */
    bool dry_run;          /* writes are not sent, and count as done */
};

#define READ_ONLY_REFUSAL                                                                          \
    "--readonly forbids changes to the device; start plcterm without it, and without a profile "   \
    "that has it"

struct traffic {
    uint64_t requests, silences, garblings;
};

/* What came instead of an answer, from the least telling to the most. */
enum sign {
    SIGN_SILENCE,
    SIGN_ECHO,
    SIGN_NOISE,
    SIGN_STRANGER,  /* another unit */
    SIGN_MISFIT,    /* a reply to some other request */
    SIGN_EXCEPTION, /* of a gateway, or of a device that is busy */
};

struct symptom {
    enum sign sign;
    uint8_t number; /* of the unit, or of the exception */
};

struct client {
    struct link *link;
    struct client_rules rules;
    struct traffic traffic;
    const struct device_map *map; /* if it is another maker's device, which gets no services */
    uint16_t sequence;
    uint32_t program_crc; /* of the program that addresses in requests refer to */
    uint8_t last_status;  /* the device's, in the last reply */
    struct prover prover;

    struct symptom seen;   /* in the last exchange */
    bool was_answered;     /* the last exchange */
    bool is_lossy;         /* some retry has been needed, and has worked */
    unsigned replies_owed; /* to plain requests, which may still come */
    uint64_t owed_until_us;
};

struct request {
    uint8_t service;
    bool is_proved;       /* the body is that of PLC_SERVICE_PROVED, which holds `service` */
    size_t expected_size; /* of the reply's body; a longer one costs a second exchange */
    uint32_t work_ms;     /* how long the device may be busy, on top of the timeout */
    struct plc_writer body;
    uint8_t bytes[PLC_REQUEST_MAX];
};

struct reply {
    struct plc_reader body;
    struct incoming frame;
};

struct plain_request {
    const uint8_t *pdu; /* of any function */
    size_t size;
    /* Only for a private function. Without a size, it takes a silence to find the reply's end. */
    size_t reply_size;
    bool only_reads;
};

void client_init(struct client *client, struct link *link, const struct observer *observer,
                 struct client_rules rules);

/* Starts the body with the program's CRC, where the service takes one. */
void request_init(struct request *request, const struct client *client, uint8_t service,
                  size_t expected_size);

/* False for anything but a reply with the status PLC_OK. It proves the password where need be. */
bool client_call(struct client *client, const struct request *request, struct reply *reply,
                 struct error *error);
bool client_read_challenge(struct client *client, struct reply *reply, struct error *error);
/* False if the reply was read past its end. */
bool reply_was_whole(const struct reply *reply, struct error *error);

/*
 * A plain Modbus request to any device. An exception fails as ERROR_REFUSED and stays in `reply`,
 * which is otherwise empty after a failure, and after a write in a dry run. A retry can act twice.
 */
bool client_call_plain(struct client *client, const struct plain_request *request,
                       struct incoming *reply, struct error *error);
/* 0 if it is none. */
uint8_t exception_in(const struct incoming *reply);

bool client_is_cancelled(const struct client *client);

#endif
