#include "target_runtime/master/ladder_queue.h"

#include "target_runtime/engine/terminals.h"
#include "target_runtime/ladder/format.h"

#ifndef PLC_WITHOUT_LADDER

/* Of a port's relays and registers, from SM140 and SD140 on. */
enum {
    FIRST_SPECIAL = 140,
    SPECIALS_A_PORT = 10,
    MODBUS = 0,
    SENDING = 2,
    RECEIVING,
    RECEIVED_COUNT
};

enum modbus_code {
    RECEIVE_FAULT = 100,
    RECEIVE_TIMEOUT,
    BAD_CRC = 180,
    BAD_LRC,
    BAD_STATION,
    QUEUE_FULL,
    BAD_FUNCTION = 400,
    BAD_ADDRESS,
    BAD_LENGTH,
    BAD_DATA,
    SLAVE_BUSY,
    SLAVE_MEMORY
};

/* No block's data and no terminal can start there. */
#define FIRST_OWNER (UINT16_MAX + 1U - 2 * PLC_LADDER_PORTS + 1)

void plc_ladder_queues_start(struct plc_engine *engine)
{
    static const struct plc_port_options usual = {
        .retries = 2, .pause_ms = 3, .gap_ms = 50, .timeout_ms = 300, .reply_ms = 300};
    for (unsigned port = 0; port < PLC_LADDER_PORTS; port++)
        engine->queues.ports[port].options = usual;
    for (unsigned line = 0; line < PLC_LINES; line++)
        engine->queues.bursts[line].gap_ms = usual.gap_ms;
}

static void show_relay(struct plc_engine *engine, unsigned port, unsigned which, bool on)
{
    const uint32_t address =
        engine->image.ladder->sm + FIRST_SPECIAL + SPECIALS_A_PORT * port + which;
    if (engine->memory[address] != on)
        plc_write_terminal(engine, (struct plc_ref){(uint16_t)address, PLC_BIT}, on);
}

static void show_register(struct plc_engine *engine, unsigned port, unsigned which, int32_t value)
{
    const uint32_t address =
        engine->image.ladder->sd + 2 * (FIRST_SPECIAL + SPECIALS_A_PORT * port + which);
    plc_write_terminal(engine, (struct plc_ref){(uint16_t)address, PLC_I16}, value);
}

static unsigned special_of(const struct plc_ladder_request *request)
{
    if (request->function == PLC_RECEIVE_BYTES || request->function == PLC_RELEASE_PORT)
        return RECEIVING;
    return request->function == PLC_SEND_BYTES ? SENDING : MODBUS;
}

static struct plc_ladder_request *request_at(struct plc_port_queue *port, uint16_t number)
{
    return &port->queue[number % PLC_QUEUE_SIZE];
}

static void show_what_waits(struct plc_engine *engine, unsigned number)
{
    struct plc_port_queue *port = &engine->queues.ports[number];
    unsigned waiting = 0;
    for (uint16_t i = port->done; i != port->added; i++)
        waiting |= 1U << special_of(request_at(port, i));
    show_relay(engine, number, MODBUS, waiting >> MODBUS & 1);
    show_relay(engine, number, SENDING, waiting >> SENDING & 1);
}

/* A single write with another value is still the same request. */
static bool is_queued(struct plc_port_queue *port, const struct plc_ladder_request *request)
{
    for (uint16_t i = port->done; i != port->added; i++) {
        const struct plc_ladder_request *other = request_at(port, i);
        if (other->function == request->function && other->unit == request->unit &&
            other->address == request->address && other->count == request->count &&
            other->first.address == request->first.address)
            return true;
    }
    return false;
}

/* They keep their places, so that tickets hold. */
static void release(struct plc_engine *engine, unsigned number)
{
    struct plc_port_queue *port = &engine->queues.ports[number];
    for (uint16_t i = port->done; i != port->added; i++) {
        if (request_at(port, i)->function == PLC_RECEIVE_BYTES)
            request_at(port, i)->function = PLC_RELEASE_PORT;
    }
    show_relay(engine, number, RECEIVING, false);
}

uint32_t plc_ladder_queue_add(struct plc_engine *engine, unsigned number,
                              const struct plc_ladder_request *request, bool is_repeat)
{
    struct plc_port_queue *port = &engine->queues.ports[number];
    /* A rung that stays on leaves the busy flag off for a scan, so that its fall can be seen. */
    if (is_repeat && (port->has_just_emptied || is_queued(port, request)))
        return 0;
    if (request->function == PLC_RELEASE_PORT) {
        release(engine, number);
        return 0;
    }
    if ((uint16_t)(port->added - port->done) == PLC_QUEUE_SIZE) {
        show_register(engine, number, special_of(request),
                      special_of(request) == MODBUS ? QUEUE_FULL : PLC_FREE_OVERFLOW);
        return 0;
    }
    *request_at(port, port->added) = *request;
    const uint32_t ticket = (number + 1) << 16 | port->added++;
    engine->queues.is_busy = true;
    show_what_waits(engine, number);
    return ticket;
}

bool plc_ladder_request_is_pending(const struct plc_engine *engine, uint32_t ticket)
{
    const uint32_t number = (ticket >> 16) - 1;
    if (number >= PLC_LADDER_PORTS)
        return false;
    const struct plc_port_queue *port = &engine->queues.ports[number];
    return (uint16_t)(ticket - port->done) < (uint16_t)(port->added - port->done);
}

void plc_ladder_queues_clear(struct plc_engine *engine)
{
    for (unsigned number = 0; number < PLC_LADDER_PORTS; number++) {
        struct plc_port_queue *port = &engine->queues.ports[number];
        port->done = port->added;
        port->has_begun = false;
    }
    for (unsigned line = 0; line < PLC_LINES; line++)
        engine->queues.bursts[line].is_awaited = false;
}

static int32_t code_of(struct plc_outcome outcome, bool is_ascii)
{
    static const uint16_t exceptions[] = {
        [1] = BAD_FUNCTION, [2] = BAD_ADDRESS, [3] = BAD_DATA,      [4] = SLAVE_MEMORY,
        [5] = SLAVE_BUSY,   [6] = SLAVE_BUSY,  [7] = RECEIVE_FAULT, [8] = SLAVE_MEMORY};
    switch (outcome.result) {
    case PLC_RESULT_OK:
        return 0;
    case PLC_RESULT_TIMEOUT:
    case PLC_RESULT_NO_PORT:
        return RECEIVE_TIMEOUT;
    case PLC_RESULT_CHECKSUM:
        return is_ascii ? BAD_LRC : BAD_CRC;
    case PLC_RESULT_WRONG_UNIT:
        return BAD_STATION;
    case PLC_RESULT_INVALID:
        return BAD_LENGTH;
    default:
        return outcome.exception > 0 && (size_t)outcome.exception < PLC_COUNT(exceptions)
                   ? exceptions[outcome.exception]
                   : RECEIVE_FAULT;
    }
}

static uint16_t owner_of(unsigned number)
{
    return (uint16_t)(FIRST_OWNER + 2 * number);
}

/* Each of these returns true once the request is over. */
static bool run_modbus(struct plc_engine *engine, unsigned number,
                       const struct plc_ladder_request *request)
{
    const struct plc_port_options *options = &engine->queues.ports[number].options;
    const uint8_t line = plc_line_of_port(engine, number);
    const struct plc_request sent = {.timeout_ms = options->timeout_ms,
                                     .pause_ms = options->pause_ms,
                                     .address = request->address,
                                     .value = request->value,
                                     .count = request->count,
                                     .unit = request->unit,
                                     .function = request->function,
                                     .channel = line,
                                     .retries = options->retries};
    struct plc_outcome outcome;
    if (!plc_queue_request(engine, owner_of(number), &sent,
                           &(struct plc_items){.next = request->first}, &outcome))
        return false;
    const bool is_ascii = line < PLC_LINES && engine->settings.lines[line].is_ascii;
    show_register(engine, number, MODBUS, code_of(outcome, is_ascii));
    if (line < PLC_LINES) /* the reply is no frame for a RCV that follows */
        engine->queues.bursts[line].size = 0;
    return true;
}

static bool run_free_format(struct plc_engine *engine, unsigned number,
                            const struct plc_ladder_request *request)
{
    const uint8_t line = plc_line_of_port(engine, number);
    const struct plc_request sent = {
        .timeout_ms = UINT32_MAX, .function = request->function, .channel = line};
    enum plc_free_result result = PLC_FREE_FAULT;
    struct plc_outcome outcome;
    uint16_t count = 0;
    if (!plc_queue_request(engine, owner_of(number), &sent, &(struct plc_items){0}, &outcome)) {
        struct plc_transaction *transaction = &engine->bus.transactions[line];
        if (transaction->owner != owner_of(number))
            return false;
        result = request->function == PLC_SEND_BYTES
                     ? plc_send_bytes(engine, number, request)
                     : plc_receive_bytes(engine, number, request, &count);
        transaction->is_claimed = result == PLC_FREE_UNDER_WAY;
    }
    if (result == PLC_FREE_UNDER_WAY)
        return false;
    show_register(engine, number, special_of(request), result);
    if (request->function == PLC_RECEIVE_BYTES) {
        show_register(engine, number, RECEIVED_COUNT, count);
        show_relay(engine, number, RECEIVING, true);
    }
    return true;
}

static bool run_request(struct plc_engine *engine, unsigned number,
                        const struct plc_ladder_request *request)
{
    struct plc_ladder_queues *queues = &engine->queues;
    const uint8_t line = plc_line_of_port(engine, number);
    if (request->function == PLC_RELEASE_PORT) {
        if (line < PLC_LINES)
            queues->bursts[line].is_awaited = false;
        return true;
    }
    /* One that is already out goes on. */
    const bool has_line = line < PLC_LINES &&
                          engine->bus.transactions[line].phase != PLC_TRANSACTION_FREE &&
                          engine->bus.transactions[line].owner == owner_of(number);
    if (!has_line && engine->now_ms - queues->retuned_ms < queues->settling_ms)
        return false;
    return special_of(request) == MODBUS ? run_modbus(engine, number, request)
                                         : run_free_format(engine, number, request);
}

void plc_ladder_queues_run(struct plc_engine *engine)
{
    struct plc_ladder_queues *queues = &engine->queues;
    if (!queues->is_busy)
        return;
    queues->is_busy = false;
    for (unsigned number = 0; number < PLC_LADDER_PORTS; number++) {
        struct plc_port_queue *port = &queues->ports[number];
        const bool has_request = port->done != port->added;
        if (has_request && run_request(engine, number, request_at(port, port->done))) {
            port->done++;
            port->has_begun = false;
        }
        port->has_just_emptied = has_request && port->done == port->added;
        queues->is_busy |= has_request;
        show_what_waits(engine, number);
    }
}

#endif
