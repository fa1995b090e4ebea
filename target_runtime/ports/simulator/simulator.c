#include "target_runtime/ports/simulator/simulator.h"

#include <string.h>

static uint32_t micros(void *context)
{
    return ((const struct plc_simulator *)context)->now_us;
}

static uint8_t *cell_at(struct plc_simulator *simulator, const uint8_t *at)
{
    return simulator->flash + (at - simulator->flash);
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
    simulator->now_us = 0;
    plc_hosted_init(&simulator->hosted, "simulator", simulator->flash);
    simulator->hosted.port.micros = micros;
    simulator->hosted.port.erase = erase;
    simulator->hosted.port.write = write;
    power_up(simulator);
}

void plc_simulator_step(struct plc_simulator *simulator, uint32_t cycle_us)
{
    simulator->now_us += cycle_us;
    plc_cycle(&simulator->plc);
}

void plc_simulator_power_cycle(struct plc_simulator *simulator)
{
    plc_power_down(&simulator->plc);
    power_up(simulator);
}
