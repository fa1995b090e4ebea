/* Modbus requests, free-format frames and a port's parameters. The engine queues and sends them. */
#include "target_runtime/ladder/machine.h"
#include "target_runtime/modbus/wire.h"

struct last_run {
    uint16_t scan_number;
    uint8_t has_run, is_repeat;
};

PLC_STATE_FITS(struct last_run, PLC_REQUEST_STATE);

/* It is always the last operand. False, with the error reported, if there is none such. */
static bool find_port(struct plc_execution *exec, unsigned *port)
{
    unsigned last = 0;
    while (plc_has_operand(exec->type, last + 1))
        last++;
    *port = (uint16_t)plc_get(exec, last);
    if (*port >= PLC_LADDER_PORTS)
        plc_fail(exec, PLC_BAD_ARGUMENT);
    return *port < PLC_LADDER_PORTS;
}

/* By the scan's number and not by the rung, which a subroutine may never see off. */
static bool ran_in_last_scan(const struct plc_execution *exec)
{
    struct last_run *last = exec->state;
    const uint16_t now = exec->machine->state->scan_number;
    const bool is_repeat = last->has_run && (now == (uint16_t)(last->scan_number + 1) ||
                                             (now == last->scan_number && last->is_repeat));
    *last = (struct last_run){now, true, is_repeat};
    return is_repeat;
}

/* As an item of a BLOCK, it keeps its turn until the request is over. */
static void enqueue(struct plc_execution *exec, const struct plc_ladder_request *request)
{
    const struct plc_ladder_step *step = exec->machine->step;
    struct plc_sequence *sequence = exec->head & PLC_AS_ITEM ? exec->machine->sequence : NULL;
    unsigned port = 0;
    if (!find_port(exec, &port))
        return;
    if (!sequence) {
        step->services->enqueue(step->context, port, request, ran_in_last_scan(exec));
        return;
    }
    if (!exec->is_resumed)
        sequence->progress = step->services->enqueue(step->context, port, request, false);
    exec->is_busy = step->services->is_pending(step->context, sequence->progress);
}

static struct plc_ref first_of(const struct plc_operand *items)
{
    return (struct plc_ref){items->address, items->kind == PLC_BITS_AT ? PLC_BIT : PLC_I16};
}

void plc_do_modbus(struct plc_execution *exec)
{
    enum {
        STATION,
        ADDRESS,
        COUNT_OR_VALUE,
        ITEMS
    };
    const int64_t station = plc_get(exec, STATION);
    struct plc_ladder_request request = {.address = (uint16_t)plc_get(exec, ADDRESS),
                                         .count = 1,
                                         .unit = (uint8_t)station,
                                         .function = (uint8_t)exec->variant};
    if (exec->variant == PLC_WRITE_COIL || exec->variant == PLC_WRITE_REGISTER) {
        request.value = (uint16_t)plc_get(exec, COUNT_OR_VALUE);
    } else {
        request.count = (int16_t)exec->counts[0];
        request.first = first_of(&exec->operands[ITEMS]);
    }
    if (station < 0 || station > PLC_STATION_MAX)
        plc_fail(exec, PLC_BAD_ARGUMENT);
    else
        enqueue(exec, &request);
}

void plc_do_free_format(struct plc_execution *exec)
{
    enqueue(exec, &(struct plc_ladder_request){.first = first_of(&exec->operands[0]),
                                               .count = (int16_t)exec->counts[0],
                                               .function = (uint8_t)exec->variant});
}

void plc_do_release_port(struct plc_execution *exec)
{
    const struct plc_ladder_step *step = exec->machine->step;
    unsigned port = 0;
    if (find_port(exec, &port))
        step->services->enqueue(step->context, port,
                                &(struct plc_ladder_request){.function = PLC_RELEASE_PORT}, false);
}

/* A write of fewer than all the words keeps the others. */
void plc_do_port_settings(struct plc_execution *exec)
{
    const struct plc_ladder_step *step = exec->machine->step;
    const bool writes = exec->variant;
    uint16_t words[PLC_PORT_SETTING_WORDS];
    unsigned port = 0;
    if (!find_port(exec, &port))
        return;
    bool is_done = step->services->configure(step->context, port, words, false);
    for (uint32_t i = 0; is_done && i < exec->counts[0] && i < PLC_PORT_SETTING_WORDS; i++) {
        if (writes)
            words[i] = (uint16_t)plc_get_item(exec, 0, i);
        else
            plc_put_item(exec, 0, i, words[i]);
    }
    is_done = is_done && (!writes || step->services->configure(step->context, port, words, true));
    if (!is_done)
        plc_fail(exec, PLC_BAD_ARGUMENT);
}
