#include "target_runtime/ports/simulator/simulator.h"

#include <string.h>

#include "target_runtime/ports/hosted/pulses.h"

#define US_PER_SECOND UINT64_C(1000000)

static uint32_t micros(void *context)
{
    return ((const struct plc_simulator *)context)->now_us;
}

static bool read_clock(void *context, uint32_t *seconds)
{
    *seconds = (uint32_t)(((const struct plc_simulator *)context)->clock_us / US_PER_SECOND);
    return true;
}

static bool write_clock(void *context, uint32_t seconds)
{
    ((struct plc_simulator *)context)->clock_us = seconds * US_PER_SECOND;
    return true;
}

static uint8_t *cell_at(struct plc_simulator *simulator, const uint8_t *at)
{
    return simulator->flash + (at - simulator->flash);
}

/* It has no wire, but its panel should be the one that people will meet. */
static void set_rate(void *context, uint8_t line, uint32_t baud)
{
}

static bool erase(void *context, const uint8_t *sector, uint32_t size)
{
    memset(cell_at(context, sector), 0xFF, size);
    return true;
}

static bool write(void *context, const uint8_t *at, const uint8_t *data, uint32_t size)
{
    uint8_t *cells = cell_at(context, at);
    for (uint32_t i = 0; i < size; i++)
        cells[i] &= data[i];
    return true;
}

static void power_up(struct plc_simulator *simulator)
{
    plc_start(&simulator->plc, &simulator->hosted.port);
    simulator->server = (struct plc_server){.plc = &simulator->plc};
}

void plc_simulator_init(struct plc_simulator *simulator)
{
    memset(simulator->flash, 0xFF, sizeof simulator->flash);
    simulator->now_us = simulator->feeding = 0;
    write_clock(simulator, plc_day_of((struct plc_date){24, 1, 1}) * PLC_DAY);
    plc_hosted_init(&simulator->hosted, "simulator", simulator->flash);
    simulator->hosted.port.micros = micros;
    simulator->hosted.port.read_clock = read_clock;
    simulator->hosted.port.write_clock = write_clock;
    simulator->hosted.port.set_rate = set_rate;
    simulator->hosted.port.erase = erase;
    simulator->hosted.port.write = write;
    power_up(simulator);
}

static void set_tracks(struct plc_simulator *simulator, unsigned input, uint32_t quarters)
{
    const struct plc_feed *feed = &simulator->feeds[input];
    const uint32_t place = (feed->is_reversed ? 0 - quarters : quarters) % 4;
    plc_hosted_set_level(&simulator->hosted, input, place == 1 || place == 2);
    if (feed->has_second_track)
        plc_hosted_set_level(&simulator->hosted, input + 1, place >= 2);
}

void plc_simulator_feed(struct plc_simulator *simulator, unsigned input, bool has_second_track,
                        int32_t cycles, uint32_t hz)
{
    struct plc_feed *feed = &simulator->feeds[input];
    *feed = (struct plc_feed){
        .train = {.pulses = 4 * (uint32_t)(cycles < 0 ? -cycles : cycles), .end_hz = 4 * hz},
        .has_second_track = has_second_track,
        .is_reversed = cycles < 0,
    };
    if (cycles != 0)
        feed->cursor = plc_train_begin(&feed->train);
    simulator->feeding |= 1U << input;
    set_tracks(simulator, input, 0);
}

static void run_feeds(struct plc_simulator *simulator, uint32_t us)
{
    for (unsigned input = 0; input < PLC_FAST_TERMINALS && simulator->feeding >> input != 0;
         input++) {
        struct plc_feed *feed = &simulator->feeds[input];
        if (!(simulator->feeding >> input & 1))
            continue;
        uint32_t quarters = feed->cursor.sent;
        plc_train_advance(&feed->train, &feed->cursor, us);
        while (quarters < feed->cursor.sent)
            set_tracks(simulator, input, ++quarters);
        if (feed->cursor.hz == 0)
            simulator->feeding &= ~(1U << input);
    }
}

void plc_simulator_step(struct plc_simulator *simulator, uint32_t cycle_us)
{
    simulator->now_us += cycle_us;
    simulator->clock_us += cycle_us;
    run_feeds(simulator, cycle_us);
    plc_cycle(&simulator->plc);
}

void plc_simulator_power_cycle(struct plc_simulator *simulator)
{
    plc_power_down(&simulator->plc);
    power_up(simulator);
}
