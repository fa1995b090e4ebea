#include "protocol/modbus/exchange.h"

#include <modbus.h>
#include <string.h>

#include "model/values/duration.h"
#include "protocol/links/clock.h"
#include "protocol/links/framing.h"
#include "protocol/modbus/diagnosis.h"

enum {
    FRAMING_SIZE = 3,
    SLICE_MS = 1000,
    BUSY_PAUSE_US = 100 * US_PER_MS,
};

uint8_t exception_in(const struct incoming *reply)
{
    return reply->size == 2 && reply->pdu[0] & PLC_EXCEPTION_FLAG ? reply->pdu[1] : 0;
}

/* In slices, so that a long timeout cannot keep the user from leaving. */
static enum reception receive(const struct client *client, uint64_t deadline_us,
                              struct incoming *reply, struct error *error)
{
    const uint64_t now_us = clock_now_us();
    for (uint32_t left_ms = deadline_us > now_us ? (uint32_t)((deadline_us - now_us) / US_PER_MS)
                                                 : 0;
         ; left_ms -= SLICE_MS) {
        const enum reception reception = client->link->receive(
            client->link, reply, left_ms < SLICE_MS ? left_ms : SLICE_MS, error);
        if (reception != RECEIVED_NOTHING || left_ms <= SLICE_MS || client_is_cancelled(client))
            return reception;
    }
}

static void note(struct client *client, enum symptom_kind kind, uint8_t number)
{
    if (kind >= client->seen.kind)
        client->seen = (struct symptom){kind, number};
}

/* These say that the request has not reached a device that would act on it. */
static bool is_gateway_or_busy(uint8_t exception)
{
    return exception == MODBUS_EXCEPTION_SLAVE_OR_SERVER_BUSY ||
           exception == MODBUS_EXCEPTION_GATEWAY_PATH ||
           exception == MODBUS_EXCEPTION_GATEWAY_TARGET;
}

static bool is_answer(const struct exchange *exchange, const struct incoming *reply)
{
    const uint8_t function = exchange->request.pdu[0];
    if (exception_in(reply) != 0)
        return reply->pdu[0] == (function | PLC_EXCEPTION_FLAG);
    return reply->pdu[0] == function && exchange->answers(&exchange->request, reply);
}

/* RECEIVED only for the answer. All else that is sound is passed over. */
static enum reception await_answer(struct client *client, const struct exchange *exchange,
                                   uint64_t deadline_us, struct incoming *reply,
                                   struct error *error)
{
    /* What has queued up by the deadline still counts, but a chattering bus must not hold us. */
    for (unsigned overdue = 0; overdue < 4; overdue += clock_now_us() >= deadline_us ? 1 : 0) {
        const enum reception reception = receive(client, deadline_us, reply, error);
        if (reception == RECEIVED_ECHO)
            note(client, SYMPTOM_ECHO, 0);
        else if (reception == RECEIVED_OTHER_UNIT)
            note(client, SYMPTOM_OTHER_UNIT, reply->unit);
        else if (reception == RECEIVED && !is_answer(exchange, reply))
            note(client, SYMPTOM_OTHER_REPLY, 0);
        else
            return reception;
    }
    return RECEIVED_NOTHING;
}

/* A plain reply does not say what it answers, so late ones get time to pass before we ask anew. */
static bool let_late_replies_pass(struct client *client, struct error *error)
{
    struct incoming ignored;
    while (client->late_replies > 0 && clock_now_us() < client->late_until_us) {
        const enum reception reception = receive(client, client->late_until_us, &ignored, error);
        if (reception == RECEIVED_NOTHING && client_is_cancelled(client))
            return FAIL(error, ERROR_REFUSED, "the request was broken off");
        if (reception == RECEIVED_NOTHING || reception == RECEIVED_ERROR)
            break;
        client->late_replies -= reception == RECEIVED ? 1 : 0;
    }
    client->late_replies = 0;
    return true;
}

static bool may_retry(const struct client *client, const struct exchange *exchange, unsigned tries)
{
    const struct client_rules *rules = &client->rules;
    const bool gets_spare_retries =
        client->was_answered &&
        (exchange->is_transfer || client->is_lossy || client->seen.kind == SYMPTOM_NOISE);
    return tries <= rules->retries + (gets_spare_retries ? rules->spare_retries : 0U) &&
           !client_is_cancelled(client);
}

static enum reception try_once(struct client *client, const struct exchange *exchange,
                               bool is_retry, struct incoming *reply, struct error *error)
{
    struct link *link = client->link;
    struct outgoing request = exchange->request;
    request.is_retry = is_retry;
    request.gap_us = client->rules.gap_us;
    if (!link->send(link, &request, error))
        return RECEIVED_ERROR;
    const uint64_t deadline_us =
        clock_now_us() + (request.size + FRAMING_SIZE) * link->byte_us +
        (uint64_t)(client->rules.timeout_ms + exchange->work_ms) * US_PER_MS;
    client->traffic.requests++;
    const enum reception reception = await_answer(client, exchange, deadline_us, reply, error);
    client->traffic.timeouts += reception == RECEIVED_NOTHING ? 1 : 0;
    client->traffic.corrupt_replies += reception == RECEIVED_GARBAGE ? 1 : 0;
    if (reception == RECEIVED_GARBAGE)
        note(client, SYMPTOM_NOISE, 0);
    if (reception != RECEIVED || !is_gateway_or_busy(exception_in(reply)))
        return reception;
    note(client, SYMPTOM_EXCEPTION, exception_in(reply));
    if (exception_in(reply) == MODBUS_EXCEPTION_SLAVE_OR_SERVER_BUSY)
        clock_sleep_until(clock_now_us() + BUSY_PAUSE_US);
    return RECEIVED_NOTHING;
}

static bool persist(struct client *client, const struct exchange *exchange, struct incoming *reply,
                    struct error *error)
{
    const uint64_t began_us = clock_now_us();
    const uint64_t requests_before = client->traffic.requests;
    enum reception reception = RECEIVED_NOTHING;
    unsigned tries = 0;
    client->seen = (struct symptom){SYMPTOM_SILENCE, 0};
    do
        reception = try_once(client, exchange, tries++ > 0, reply, error);
    while (reception != RECEIVED && reception != RECEIVED_ERROR &&
           may_retry(client, exchange, tries));

    const bool is_answered = client->was_answered = reception == RECEIVED;
    client->is_lossy = is_answered && (client->is_lossy || tries > 1);
    if (!exchange->is_numbered && client->link->medium != MEDIUM_TCP) {
        /* If this was the first try's reply, the last try's may take as long again. */
        client->late_replies = tries - (is_answered ? 1 : 0);
        client->late_until_us = clock_now_us() + (is_answered ? clock_now_us() - began_us : 0) +
                                (uint64_t)client->rules.timeout_ms * US_PER_MS;
    }
    if (is_answered)
        return true;
    reply->size = 0;
    const bool may_have_acted = exchange->writes && client->traffic.requests > requests_before;
    if (reception != RECEIVED_ERROR)
        diagnose(client->link, client->seen, error);
    return FAIL(error, error->kind, "%s%s", error->message,
                may_have_acted ? " (it may have acted all the same: see 'info')" : "");
}

/* Reading the address first shows whether what comes back after a single write is its echo. */
static void learn_echo(struct client *client, const struct exchange *write)
{
    const uint8_t *aim = write->request.pdu;
    uint8_t pdu[] = {aim[0] == PLC_WRITE_COIL ? PLC_READ_COILS : PLC_READ_HOLDING_REGISTERS, 0, 0,
                     0, 1};
    if (write->request.size == sizeof pdu)
        memcpy(pdu + 1, aim + 1, sizeof(uint16_t));
    const struct exchange read = {.request = {.pdu = pdu, .size = sizeof pdu},
                                  .answers = write->answers};
    struct incoming reply;
    struct error ignored; /* the write will meet the same */
    persist(client, &read, &reply, &ignored);
}

bool exchange_run(struct client *client, const struct exchange *exchange, struct incoming *reply,
                  struct error *error)
{
    reply->size = 0;
    if (exchange->writes && client->rules.read_only)
        return FAIL(error, ERROR_REFUSED, READ_ONLY_REFUSAL);
    if (exchange->writes && client->rules.dry_run)
        return true;
    if (!let_late_replies_pass(client, error))
        return false;
    if (client->link->echo == ECHO_UNKNOWN && function_echoes_request(exchange->request.pdu[0]))
        learn_echo(client, exchange);
    return persist(client, exchange, reply, error);
}
