/* A service request: one call to a plcterm runtime, carried in Modbus function 23. */
#ifndef PROTOCOL_SERVICES_REQUEST_H
#define PROTOCOL_SERVICES_REQUEST_H

#include "protocol/modbus/client.h"
#include "target_runtime/services/messages.h"

struct request {
    uint8_t service;
    bool
        is_authenticated; /* the body is that of PLC_SERVICE_AUTHENTICATED, which holds `service` */
    size_t expected_size; /* of the reply's body; a longer one costs a second exchange */
    uint32_t work_ms;     /* how long the device may be busy, on top of the timeout */
    struct plc_writer body;
    uint8_t bytes[PLC_REQUEST_MAX];
};

struct reply {
    struct plc_reader body;
    struct incoming frame;
};

/* Starts the body with the program's CRC, where the service takes one. */
void request_init(struct request *request, const struct client *client, uint8_t service,
                  size_t expected_size);

/* False for anything but a reply with the status PLC_OK. It authenticates where need be. */
bool client_call(struct client *client, const struct request *request, struct reply *reply,
                 struct error *error);
bool client_read_challenge(struct client *client, struct reply *reply, struct error *error);
/* False if the reply was read past its end. */
bool reply_was_whole(const struct reply *reply, struct error *error);

#endif
