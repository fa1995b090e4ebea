/*
 * High-speed counters. A scan's pulses are taken one segment at a time, so a segment's routine
 * finds the very count that it was set for, and a reset there loses no pulse.
 */
#include "target_runtime/ladder/instructions/edge_count.h"

enum phase {
    UNARMED, /* until the rung comes on */
    ARMED,
    SPENT, /* until RST */
};

struct fast_counter {
    struct plc_continued_state continued;
    struct plc_edge_count edge_count;
    int32_t backlog; /* pulses that are not in the value yet */
    int32_t origin;  /* of the relative segment under way */
    uint8_t phase, segment;
    uint8_t odd_edge; /* left over where two make a count */
    /* The table as it was when counting began. As on the XD, a later change waits for RST. */
    uint8_t segment_count;
    int32_t segments[PLC_INTERRUPT_STRIDE];
};
PLC_STATE_FITS(struct fast_counter, PLC_FAST_STATE);

/* One run of CNT or CNT_AB, with its operands by name. */
struct channel {
    struct plc_execution *exec;
    struct fast_counter *counter;
    unsigned value, input, settings;
    unsigned number;
};

enum {
    CONTACT,
    PRESET,
    SEGMENTS
};

static int32_t setting_of(const struct channel *channel, unsigned number)
{
    return plc_get_word(channel->exec, channel->settings, number - PLC_SFD_EDGES);
}

static bool has_mode(const struct channel *channel, unsigned number)
{
    return setting_of(channel, number) >> channel->number & 1;
}

static int32_t new_pulses(const struct channel *channel)
{
    struct fast_counter *counter = channel->counter;
    struct plc_execution *exec = channel->exec;
    const int32_t edges = setting_of(channel, PLC_SFD_EDGES + channel->number);
    if (!exec->variant && edges == 2) {
        const struct plc_edges both =
            plc_count_both_edges(exec, channel->input, &counter->edge_count);
        return (int32_t)(both.early_falls + both.rises + both.late_falls);
    }
    if (!exec->variant)
        return plc_count_edges(exec, channel->input, &counter->edge_count,
                               edges == 1 ? PLC_COUNT_FALLING : PLC_COUNT_RISING);
    const int32_t quarters =
        plc_count_edges(exec, channel->input, &counter->edge_count, PLC_COUNT_QUADRATURE);
    if (setting_of(channel, PLC_SFD_MULTIPLIERS + channel->number) != 2)
        return quarters;
    const int32_t sum = quarters + counter->odd_edge;
    counter->odd_edge = sum & 1;
    return (sum - counter->odd_edge) / 2;
}

/* The pulses that it takes to reach `target` in the backlog's direction; 0 if it is reached. */
static uint32_t distance_to(const struct channel *channel, int64_t target)
{
    const uint32_t ahead = (uint32_t)(target - plc_get(channel->exec, channel->value));
    return channel->counter->backlog < 0 ? 0 - ahead : ahead;
}

static int64_t target_of(const struct channel *channel, unsigned segment)
{
    return (int64_t)channel->counter->segments[segment] +
           (has_mode(channel, PLC_SFD_ABSOLUTE) ? 0 : channel->counter->origin);
}

static bool is_awaited(const struct channel *channel, unsigned segment)
{
    return channel->counter->phase == ARMED &&
           (segment == channel->counter->segment ||
            (has_mode(channel, PLC_SFD_ABSOLUTE) && has_mode(channel, PLC_SFD_CAM)));
}

static void pass_segment(const struct channel *channel, unsigned segment)
{
    struct fast_counter *counter = channel->counter;
    struct plc_machine *machine = channel->exec->machine;
    const bool is_absolute = has_mode(channel, PLC_SFD_ABSOLUTE);
    plc_raise(machine, PLC_SEGMENT_INTERRUPTS + PLC_INTERRUPT_STRIDE * channel->number + segment,
              1);
    counter->origin = (int32_t)plc_get(channel->exec, channel->value);
    counter->segment = (uint8_t)((segment + 1) % channel->exec->counts[0]);
    if (counter->segment == 0 && !has_mode(channel, is_absolute ? PLC_SFD_CAM : PLC_SFD_LOOPS)) {
        counter->phase = SPENT;
        plc_set_relay(machine, PLC_SPECIAL_SEGMENTS + channel->number, true);
    }
    plc_set_register(machine, PLC_SPECIAL_SEGMENTS + channel->number, counter->segment);
}

/* Counts up to the next segment, or all of the backlog. */
static void advance(const struct channel *channel)
{
    struct plc_execution *exec = channel->exec;
    struct fast_counter *counter = channel->counter;
    const bool goes_down = counter->backlog < 0;
    uint32_t pulses = goes_down ? 0 - (uint32_t)counter->backlog : (uint32_t)counter->backlog;
    unsigned reached = exec->counts[0];
    for (unsigned segment = exec->counts[0]; segment-- > 0;) {
        const uint32_t distance = distance_to(channel, target_of(channel, segment));
        if (is_awaited(channel, segment) && distance - 1 < pulses) {
            pulses = distance;
            reached = segment;
        }
    }
    const int64_t moved = goes_down ? -(int64_t)pulses : pulses;
    const int64_t value = plc_get(exec, channel->value) + moved;
    if (distance_to(channel, plc_get(exec, PRESET)) - 1 < pulses)
        plc_put(exec, CONTACT, 1);
    plc_put(exec, channel->value, value);
    counter->backlog -= (int32_t)moved;
    plc_set_relay(exec->machine, PLC_SM_COUNTS_DOWN + channel->number, goes_down);
    if (value != plc_wrap(value, 2))
        plc_set_relay(exec->machine, PLC_SM_COUNT_OVERFLOW + channel->number, true);
    if (reached < exec->counts[0])
        pass_segment(channel, reached);
    plc_spend(exec->machine, exec->counts[0] + PLC_OPERANDS_MAX);
}

static void arm(const struct channel *channel)
{
    const struct plc_execution *exec = channel->exec;
    struct fast_counter *counter = channel->counter;
    if (counter->phase != UNARMED && counter->segment_count >= exec->counts[0])
        return;
    if (counter->phase == UNARMED) {
        counter->phase = ARMED;
        counter->origin = (int32_t)plc_get(exec, channel->value);
    }
    counter->segment_count = (uint8_t)exec->counts[0];
    for (unsigned segment = 0; segment < exec->counts[0]; segment++)
        counter->segments[segment] = (int32_t)plc_get_item(exec, SEGMENTS, segment);
}

void plc_do_count_fast(struct plc_execution *exec)
{
    const unsigned value =
        exec->type->operand_types[SEGMENTS] == PLC_OPERAND_SEGMENTS ? SEGMENTS + 1 : SEGMENTS;
    struct fast_counter *counter = exec->state;
    const struct channel channel = {exec,      counter,   value,
                                    value + 2, value + 3, (unsigned)plc_get(exec, value + 1) % 10};
    if (exec->counts[0] > PLC_COUNT(counter->segments))
        exec->counts[0] = PLC_COUNT(counter->segments);
    if (exec->is_new_scan || exec->is_priming)
        counter->backlog = new_pulses(&channel);
    if (!exec->is_powered) {
        counter->backlog = 0;
        counter->phase = counter->phase == UNARMED ? UNARMED : SPENT;
        return;
    }
    do {
        arm(&channel);
        if (counter->backlog != 0)
            advance(&channel);
    } while (!plc_take_interrupt(exec) && counter->backlog != 0 && exec->machine->status == PLC_OK);
}

void plc_do_reset_fast(struct plc_execution *exec)
{
    struct fast_counter *counter = exec->state;
    const unsigned number = (unsigned)plc_get(exec, 2) % 10;
    counter->phase = UNARMED;
    counter->segment = 0;
    plc_do_reset_counter(exec);
    plc_set_relay(exec->machine, PLC_SPECIAL_SEGMENTS + number, false);
    plc_set_relay(exec->machine, PLC_SM_COUNT_OVERFLOW + number, false);
    plc_set_register(exec->machine, PLC_SPECIAL_SEGMENTS + number, 0);
}
