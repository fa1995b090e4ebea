/* The runtime with its flash in memory and a clock that moves only when told to. */
#ifndef PLC_PORTS_SIMULATOR_H
#define PLC_PORTS_SIMULATOR_H

#include "target_runtime/modbus/server.h"
#include "target_runtime/ports/hosted/hosted.h"

/* Too large for a stack. */
struct plc_simulator {
    struct plc_hosted hosted;
    struct plc plc;
    struct plc_server server;
    uint32_t now_us;
    _Alignas(4) uint8_t flash[PLC_HOSTED_FLASH_SIZE];
};

/* A new controller, powered up, with erased flash. */
void plc_simulator_init(struct plc_simulator *simulator);

/* Lets `cycle_us` pass, then scans once. */
void plc_simulator_step(struct plc_simulator *simulator, uint32_t cycle_us);

/* With the warning that a real supply gives, so retentive values are saved. */
void plc_simulator_power_cycle(struct plc_simulator *simulator);

#endif
