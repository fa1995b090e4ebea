/* Counters. */
#include "target_runtime/blocks/catalog.h"

enum {
    R = 1,
    CNT = 2,
    DIR = 4
};

#define COUNT_MAX 99999999

struct counter {
    int32_t on, off, start;
    uint8_t counts_falling;
    uint8_t spare;
    uint8_t q, last_cnt;
    int32_t count;
};

static void start_counter(void *data)
{
    struct counter *counter = data;
    counter->count = counter->start;
}

static bool step_up_down_counter(void *data, uint32_t pins, const struct plc_step *step)
{
    struct counter *counter = data;
    const bool level = pins & CNT;
    const bool pulsed = level != counter->last_cnt && level != counter->counts_falling;
    counter->last_cnt = level;
    if (pins & R) {
        counter->count = 0;
        counter->q = false;
        return false;
    }

    if (pulsed && pins & DIR && counter->count > 0)
        counter->count--;
    else if (pulsed && !(pins & DIR) && counter->count < COUNT_MAX)
        counter->count++;

    if (counter->on < counter->off)
        counter->q = counter->count >= counter->on && counter->count < counter->off;
    else
        counter->q = counter->count >= (counter->q ? counter->off : counter->on);
    return counter->q;
}

static const struct plc_pin counter_pins[] = {
    {"r", 0, PLC_DOC("holds the count at 0 and the output off")},
    {"cnt", PLC_PIN_NEEDED, PLC_DOC("the pulses to count")},
    {"dir", 0, PLC_DOC("counts down while this is on")},
};

static const char *const edges[] = {"rising", "falling"};

#define COUNT(member) PLC_MEMBER(struct counter, member), .max = COUNT_MAX

static const struct plc_field counter_fields[] = {
    {.name = "on", .label = "On ", COUNT(on), .doc = PLC_DOC("the on threshold")},
    {.name = "off", .label = "Off", COUNT(off), .doc = PLC_DOC("the off threshold")},
    {.name = "count",
     .label = "Cnt",
     .role = PLC_ADJUSTABLE,
     COUNT(count),
     .doc = PLC_DOC("the count")},
    {.name = "start",
     .label = "STV",
     COUNT(start),
     .doc = PLC_DOC("the count when the program starts")},
    {.name = "edge",
     .label = "Edge",
     PLC_MEMBER(struct counter, counts_falling),
     PLC_CHOICES(edges),
     .doc = PLC_DOC("which edge of cnt counts")},
};

const struct plc_block_type plc_up_down_counter = {
    .name = "up-down-counter",
    .aliases = PLC_DOC("UDCF"),
    .doc = PLC_DOC(
        "Counts pulses, and stops at either end of its range. With on >= off, it comes on at count "
        ">= on and goes off at count < off. With on < off, it is on while on <= count < off."),
    .step = step_up_down_counter,
    .start = start_counter,
    PLC_BIT_PINS(counter_pins),
    PLC_FIELDS(counter_fields),
    PLC_DATA(struct counter, q),
    .can_retain = true,
};
