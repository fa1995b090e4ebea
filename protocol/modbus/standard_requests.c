#include "protocol/modbus/standard_requests.h"

#include <string.h>

#include "protocol/links/framing.h"
#include "protocol/modbus/diagnosis.h"
#include "protocol/modbus/exchange.h"

enum {
    COUNT_AT = 3,
    HEAD_SIZE = 5, /* the function, an address, and a count or a value */
};

/* 0 where the request does not tell. */
static size_t reply_size_for(const uint8_t *pdu, size_t size)
{
    const size_t count = size >= HEAD_SIZE ? plc_be16(pdu + COUNT_AT) : 0;
    switch (pdu[0]) {
    case PLC_READ_COILS:
    case PLC_READ_DISCRETE_INPUTS:
        return 2 + (count + 7) / 8;
    case PLC_READ_HOLDING_REGISTERS:
    case PLC_READ_INPUT_REGISTERS:
    case PLC_READ_WRITE_REGISTERS:
        return 2 + 2 * count;
    default:
        return 0;
    }
}

/* As far as standard Modbus shows it: by the size, and by what a write's reply repeats. */
static bool answers(const struct outgoing *request, const struct incoming *reply)
{
    const uint8_t function = request->pdu[0];
    const size_t standard = standard_reply_size(reply->pdu, reply->size);
    if ((standard > 0 && reply->size != standard) ||
        (request->reply_size > 0 && reply->size != request->reply_size))
        return false;
    const bool repeats_head = function == PLC_WRITE_COIL || function == PLC_WRITE_REGISTER ||
                              function == PLC_WRITE_COILS || function == PLC_WRITE_REGISTERS;
    return !repeats_head ||
           (request->size >= HEAD_SIZE && memcmp(request->pdu, reply->pdu, HEAD_SIZE) == 0);
}

static const char *remedy_for(uint8_t exception)
{
    switch (exception) {
    case PLC_ILLEGAL_FUNCTION:
        return "check that it is the kind of device meant, and that it allows this just now";
    case PLC_ILLEGAL_ADDRESS:
        return "check that this model has that address";
    case PLC_ILLEGAL_VALUE:
        return "check the value, and how many the device takes at once";
    default:
        return "see the device's own display and manual";
    }
}

bool client_call_standard(struct client *client, const struct standard_request *request,
                          struct incoming *reply, struct error *error)
{
    reply->size = 0;
    if (request->size == 0 || request->size > PLC_PDU_MAX || request->reply_size > PLC_PDU_MAX)
        return FAIL_INPUT(error, "a Modbus request or reply has 1 to %u bytes; split this one",
                          PLC_PDU_MAX);
    const uint8_t function = request->pdu[0];
    const bool is_private = standard_reply_size(request->pdu, 1) == 0;
    const struct exchange exchange = {
        .request = {.pdu = request->pdu,
                    .size = request->size,
                    .reply_size = is_private ? request->reply_size
                                             : reply_size_for(request->pdu, request->size)},
        .answers = answers,
        .writes = !function_only_reads(function) && !(is_private && request->only_reads),
    };
    if (!exchange_run(client, &exchange, reply, error))
        return false;
    const uint8_t exception = exception_in(reply);
    return exception == 0 ||
           FAIL(error, ERROR_REFUSED, "the device on %s refuses function %u with %s; %s",
                client->link->name, function, exception_text(exception).text,
                remedy_for(exception));
}
