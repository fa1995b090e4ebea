#include "protocol/client.h"

#include <sys/random.h>

#include "codec/image/unpacked.h"
#include "model/values/duration.h"
#include "protocol/links/clock.h"

enum {
    REPLY_HEAD_SIZE = 2, /* the function and the byte count */
    FRAMING_SIZE = 3,
};

/* Long enough for a slow flash to erase a journal bank and copy its records over. */
#define STORE_MS 1500U
#define SLICE_MS 1000U

void client_init(struct client *client, struct link *link, const struct observer *observer,
                 struct client_rules rules)
{
    *client = (struct client){.link = link, .rules = rules};
    link->observer = observer;
    /* From a fixed start, a run's first request could pass for a retry of the last run's. */
    if (getrandom(&client->sequence, sizeof client->sequence, GRND_NONBLOCK) < 0)
        client->sequence = (uint16_t)clock_now_us();
}

void request_init(struct request *request, const struct client *client, uint8_t service,
                  size_t expected_size)
{
    request->service = service;
    request->expected_size = expected_size;
    request->work_ms = service >= PLC_SERVICE_FIRST_WRITE ? STORE_MS : 0;
    request->body = plc_writer_of(request->bytes, sizeof request->bytes);
    if (plc_service_names_program(service))
        plc_write32(&request->body, client->program_crc);
}

static uint32_t registers_for(size_t body_size)
{
    return (uint32_t)(PLC_SERVICE_HEADER_SIZE + body_size + 1) / 2;
}

static size_t build_pdu(const struct client *client, const struct request *request,
                        size_t reply_size, uint8_t pdu[PLC_PDU_MAX])
{
    struct plc_writer writer = plc_writer_of(pdu, PLC_PDU_MAX);
    plc_write8(&writer, PLC_READ_WRITE_REGISTERS);
    plc_write_be16(&writer, PLC_SERVICE_ADDRESS);
    plc_write_be16(&writer, registers_for(reply_size));
    plc_write_be16(&writer, PLC_SERVICE_ADDRESS);
    plc_write_be16(&writer, registers_for(request->body.size));
    plc_write8(&writer, 2 * registers_for(request->body.size));
    plc_write16(&writer, client->sequence);
    plc_write8(&writer, request->service);
    plc_write8(&writer, (uint32_t)request->body.size);
    plc_write_bytes(&writer, request->bytes, request->body.size);
    if (request->body.size % 2 != 0)
        plc_write8(&writer, 0);
    return writer.size;
}

static bool is_exception(const uint8_t *pdu, size_t size)
{
    return size == 2 && pdu[0] == (PLC_READ_WRITE_REGISTERS | PLC_EXCEPTION_FLAG);
}

/* In slices, so that a long timeout cannot keep the user from leaving. */
static enum reception receive(const struct client *client, uint32_t timeout_ms, uint8_t *pdu,
                              size_t *size, struct error *error)
{
    for (;; timeout_ms -= SLICE_MS) {
        const enum reception reception = client->link->receive(
            client->link, pdu, size, timeout_ms < SLICE_MS ? timeout_ms : SLICE_MS, error);
        if (reception != RECEIVED_NOTHING || timeout_ms <= SLICE_MS || client_is_cancelled(client))
            return reception;
    }
}

/* Replies to earlier requests are passed over. */
static enum reception await_reply(const struct client *client, uint64_t deadline_us,
                                  size_t reply_size, struct reply *reply, struct error *error)
{
    const size_t wanted = REPLY_HEAD_SIZE + 2 * (size_t)registers_for(reply_size);
    for (uint64_t now_us = clock_now_us();; now_us = clock_now_us()) {
        const uint32_t left_ms =
            deadline_us > now_us ? (uint32_t)((deadline_us - now_us) / US_PER_MS) : 0;
        size_t size = 0;
        const enum reception reception = receive(client, left_ms, reply->pdu, &size, error);
        if (reception != RECEIVED || is_exception(reply->pdu, size))
            return reception;
        if (size == wanted && reply->pdu[0] == PLC_READ_WRITE_REGISTERS &&
            plc_le16(reply->pdu + REPLY_HEAD_SIZE) == client->sequence)
            return RECEIVED;
        if (left_ms == 0)
            return RECEIVED_NOTHING;
    }
}

static bool fail_unanswered(const struct client *client, const struct request *request,
                            bool garbled, struct error *error)
{
    const struct link *link = client->link;
    const char *doubt = request->service >= PLC_SERVICE_FIRST_WRITE
                            ? " (it may have acted all the same: see 'info')"
                            : "";
    if (garbled)
        return FAIL(error, ERROR_LINK,
                    "corrupt replies on %s at %s%s; check --baud and --parity, the cable, and that "
                    "no other master is on the bus",
                    link->name, link->settings.text, doubt);
    return FAIL(error, ERROR_LINK,
                "no reply on %s at %s%s; check the device's power and cable, then --baud, --parity "
                "and --unit",
                link->name, link->settings.text, doubt);
}

static bool exchange(struct client *client, const struct request *request, size_t reply_size,
                     struct reply *reply, struct error *error)
{
    struct link *link = client->link;
    uint8_t pdu[PLC_PDU_MAX];
    const size_t size = build_pdu(client, request, reply_size, pdu);
    const uint64_t patience_us =
        (uint64_t)(client->rules.timeout_ms + request->work_ms) * US_PER_MS +
        (size + FRAMING_SIZE) * link->byte_us;
    bool garbled = false;
    for (unsigned attempt = 0;
         attempt <= client->rules.retries && (attempt == 0 || !client_is_cancelled(client));
         attempt++) {
        if (!link->send(link, pdu, size, error))
            return false;
        const enum reception reception =
            await_reply(client, clock_now_us() + patience_us, reply_size, reply, error);
        client->traffic.requests++;
        client->traffic.silences += reception == RECEIVED_NOTHING ? 1 : 0;
        client->traffic.garblings += reception == RECEIVED_GARBAGE ? 1 : 0;
        if (reception == RECEIVED_ERROR)
            return false;
        if (reception == RECEIVED)
            return reply->pdu[0] == PLC_READ_WRITE_REGISTERS ||
                   FAIL(error, ERROR_REFUSED,
                        "the device on %s speaks Modbus but is not a plcterm runtime (exception "
                        "%u); check --unit, "
                        "and program a vendor's controller with the vendor's tool",
                        link->name, reply->pdu[1]);
        garbled |= reception == RECEIVED_GARBAGE;
    }
    return fail_unanswered(client, request, garbled, error);
}

bool client_call(struct client *client, const struct request *request, struct reply *reply,
                 struct error *error)
{
    const bool writes = request->service >= PLC_SERVICE_FIRST_WRITE;
    reply->body = plc_reader_of(reply->pdu, 0);
    client->last_status = PLC_OK;
    if (request->body.size > sizeof request->bytes)
        return FAIL_INPUT(error, "this is too long for one request; shorten it");
    if (writes && client->rules.read_only)
        return FAIL(error, ERROR_REFUSED, READ_ONLY_REFUSAL);
    if (writes && client->rules.dry_run)
        return true;

    client->sequence++;
    const uint8_t *header = reply->pdu + REPLY_HEAD_SIZE;
    size_t asked = request->expected_size;
    /* The header has the body's full size. Asked again under the same number, the device does not
     * act again. */
    for (;; asked = header[3]) {
        if (!exchange(client, request, asked, reply, error))
            return false;
        if (header[3] > PLC_REPLY_MAX)
            return FAIL(error, ERROR_LINK,
                        "the device's reply is malformed; check that it runs a plcterm runtime");
        if (registers_for(header[3]) <= registers_for(asked))
            break;
        if (!writes && client_is_cancelled(client))
            return FAIL(error, ERROR_REFUSED, "the reading was broken off");
    }
    client->last_status = header[2];
    reply->body = plc_reader_of(header + PLC_SERVICE_HEADER_SIZE, header[3]);
    return client->last_status == PLC_OK ||
           FAIL(error, client->last_status == PLC_OUT_OF_RANGE ? ERROR_INPUT : ERROR_REFUSED, "%s",
                status_text(client->last_status));
}

bool reply_was_whole(const struct reply *reply, struct error *error)
{
    return !reply->body.failed ||
           FAIL(error, ERROR_LINK,
                "the device's reply is too short; check that it runs a plcterm runtime");
}

bool client_is_cancelled(const struct client *client)
{
    const struct observer *observer = client->link->observer;
    return observer->is_cancelled && observer->is_cancelled(observer->context);
}
