/*
 * The program's requests to other devices. A channel carries one at a time. Whoever has one asks in
 * every scan, and a channel that comes free goes to the next who asks. So the order of the scan is
 * the queue: it takes no memory, cannot overflow, and passes nobody over.
 */
#ifndef PLC_MASTER_QUEUE_H
#define PLC_MASTER_QUEUE_H

#include "target_runtime/blocks/requests.h"
#include "target_runtime/image/walk.h"

/* A board that has only the first few channels can save the memory of the others. */
#ifndef PLC_BUS_CHANNELS
#define PLC_BUS_CHANNELS PLC_CHANNELS
#endif

/* The time that slaves get to act on a broadcast. */
#define PLC_TURNAROUND_MS 100U

/* Where a request's items lie: at the signals of `list`, then from `next` on. */
struct plc_items {
    struct plc_reader list;
    struct plc_ref next; /* with neither, at address 0, the request's own value is written */
};

enum plc_phase {
    PLC_TURN_FREE,
    PLC_TURN_DUE,  /* the line's driver takes it from here */
    PLC_TURN_SENT, /* only the driver ends this */
    PLC_TURN_DONE,
};

struct plc_turn {
    uint8_t phase;
    bool is_claimed; /* in this scan */
    uint16_t owner;  /* 0 once nobody wants the outcome; then nothing may be stored or retried */
    struct plc_outcome outcome;
    struct plc_request request;
    struct plc_items items;
    uint32_t since_ms;
};

struct plc_bus {
    struct plc_traffic traffic;
    struct plc_turn turns[PLC_BUS_CHANNELS];
};

struct plc_engine;

/*
 * True once the request is over, and then `*outcome` says how it went. `owner` is an address that
 * stands for the asker. Without `items`, it is a block's data, and they are in its first field.
 */
bool plc_bus_ask(struct plc_engine *engine, uint16_t owner, const struct plc_request *request,
                 const struct plc_items *items, struct plc_outcome *outcome);

/* Serves network terminals and the ladder's ports, and drops what nobody has asked for. */
void plc_bus_end_scan(struct plc_engine *engine);
/* For STOP and a change of program: drops every request, and ends every reset. */
void plc_bus_halt(struct plc_engine *engine);

/* The size of a request's items, packed as Modbus does. */
uint32_t plc_packed_size(const struct plc_request *request);
void plc_bus_fetch(const struct plc_engine *engine, const struct plc_request *request,
                   struct plc_items items, struct plc_writer *packed);
/* What `packed` lacks counts as zeros. */
void plc_bus_store(struct plc_engine *engine, const struct plc_request *request,
                   struct plc_items items, struct plc_reader *packed);

/* The most items that a function takes; 0 if the master does not have it. */
uint16_t plc_most_items(uint8_t function);

static inline bool plc_function_reads(uint8_t function)
{
    return function <= 4;
}

static inline bool plc_function_has_bits(uint8_t function)
{
    return function <= 2 || function == 5 || function == 15;
}

#endif
