/* One service request and its reply, with retries. Every write to a device passes through here. */
#ifndef PROTOCOL_CLIENT_H
#define PROTOCOL_CLIENT_H

#include "protocol/links/link.h"
#include "target_runtime/base/status.h"
#include "target_runtime/modbus/wire.h"

struct client_rules {
    uint32_t timeout_ms;
    uint8_t retries;
    bool read_only; /* writes are refused */
    bool dry_run;   /* writes are not sent, and count as done */
};

#define READ_ONLY_REFUSAL "--readonly forbids changes to the device; start plcterm without it"

struct traffic {
    uint64_t requests, silences, garblings;
};

struct client {
    struct link *link;
    struct client_rules rules;
    struct traffic traffic;
    uint16_t sequence;
    uint32_t program_crc; /* of the program that addresses in requests refer to */
    uint8_t last_status;  /* the device's, in the last reply */
};

struct request {
    uint8_t service;
    size_t expected_size; /* of the reply's body; a longer one costs a second exchange */
    uint32_t work_ms;     /* how long the device may be busy, on top of the timeout */
    struct plc_writer body;
    uint8_t bytes[PLC_REQUEST_MAX];
};

struct reply {
    struct plc_reader body;
    uint8_t pdu[PLC_PDU_MAX];
};

void client_init(struct client *client, struct link *link, const struct observer *observer,
                 struct client_rules rules);

/* Starts the body with the program's CRC, where the service takes one. */
void request_init(struct request *request, const struct client *client, uint8_t service,
                  size_t expected_size);

/* False for anything but a reply with the status PLC_OK. */
bool client_call(struct client *client, const struct request *request, struct reply *reply,
                 struct error *error);
/* False if the reply was read past its end. */
bool reply_was_whole(const struct reply *reply, struct error *error);

bool client_is_cancelled(const struct client *client);

#endif
