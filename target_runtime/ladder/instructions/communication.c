/* Modbus requests, free-format frames and a port's parameters. The engine queues and sends them. */
#include "target_runtime/ladder/machine.h"
#include "target_runtime/modbus/wire.h"

struct last_run {
    uint16_t scan_number;
    uint8_t has_run, is_repeat;
};

PLC_STATE_FITS(struct last_run, PLC_ERRAND_STATE);

/* It is always the last operand. False, with the error reported, if there is none such. */
static bool find_port(struct plc_act *act, unsigned *port)
{
    unsigned last = 0;
    while (plc_has_operand(act->type, last + 1))
        last++;
    *port = (uint16_t)plc_get(act, last);
    if (*port >= PLC_LADDER_PORTS)
        plc_fail(act, PLC_BAD_ARGUMENT);
    return *port < PLC_LADDER_PORTS;
}

/* By the scan's number and not by the rung, which a subroutine may never see off. */
static bool ran_in_last_scan(const struct plc_act *act)
{
    struct last_run *last = act->state;
    const uint16_t now = act->machine->state->scan_number;
    const bool is_repeat = last->has_run && (now == (uint16_t)(last->scan_number + 1) ||
                                             (now == last->scan_number && last->is_repeat));
    *last = (struct last_run){now, true, is_repeat};
    return is_repeat;
}

/* As an item of a BLOCK, it keeps its turn until the errand is over. */
static void order(struct plc_act *act, const struct plc_errand *errand)
{
    const struct plc_ladder_step *step = act->machine->step;
    struct plc_sequence *sequence = act->head & PLC_AS_ITEM ? act->machine->sequence : NULL;
    unsigned port = 0;
    if (!find_port(act, &port))
        return;
    if (!sequence) {
        step->services->order(step->context, port, errand, ran_in_last_scan(act));
        return;
    }
    if (!act->is_resumed)
        sequence->progress = step->services->order(step->context, port, errand, false);
    act->is_busy = step->services->is_pending(step->context, sequence->progress);
}

static struct plc_ref first_of(const struct plc_operand *items)
{
    return (struct plc_ref){items->address, items->kind == PLC_BITS_AT ? PLC_BIT : PLC_I16};
}

void plc_do_modbus(struct plc_act *act)
{
    enum {
        STATION,
        ADDRESS,
        COUNT_OR_VALUE,
        ITEMS
    };
    const int64_t station = plc_get(act, STATION);
    struct plc_errand errand = {.address = (uint16_t)plc_get(act, ADDRESS),
                                .count = 1,
                                .unit = (uint8_t)station,
                                .function = (uint8_t)act->variant};
    if (act->variant == PLC_WRITE_COIL || act->variant == PLC_WRITE_REGISTER) {
        errand.value = (uint16_t)plc_get(act, COUNT_OR_VALUE);
    } else {
        errand.count = (int16_t)act->counts[0];
        errand.first = first_of(&act->operands[ITEMS]);
    }
    if (station < 0 || station > PLC_STATION_MAX)
        plc_fail(act, PLC_BAD_ARGUMENT);
    else
        order(act, &errand);
}

void plc_do_free_format(struct plc_act *act)
{
    order(act, &(struct plc_errand){.first = first_of(&act->operands[0]),
                                    .count = (int16_t)act->counts[0],
                                    .function = (uint8_t)act->variant});
}

void plc_do_release_port(struct plc_act *act)
{
    const struct plc_ladder_step *step = act->machine->step;
    unsigned port = 0;
    if (find_port(act, &port))
        step->services->order(step->context, port,
                              &(struct plc_errand){.function = PLC_RELEASE_PORT}, false);
}

/* A write of fewer than all the words keeps the others. */
void plc_do_port_words(struct plc_act *act)
{
    const struct plc_ladder_step *step = act->machine->step;
    const bool writes = act->variant;
    uint16_t words[PLC_PORT_WORDS];
    unsigned port = 0;
    if (!find_port(act, &port))
        return;
    bool is_done = step->services->configure(step->context, port, words, false);
    for (uint32_t i = 0; is_done && i < act->counts[0] && i < PLC_PORT_WORDS; i++) {
        if (writes)
            words[i] = (uint16_t)plc_get_item(act, 0, i);
        else
            plc_put_item(act, 0, i, words[i]);
    }
    is_done = is_done && (!writes || step->services->configure(step->context, port, words, true));
    if (!is_done)
        plc_fail(act, PLC_BAD_ARGUMENT);
}
