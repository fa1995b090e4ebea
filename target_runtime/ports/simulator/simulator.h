/* The runtime with its flash in memory and a clock that moves only when told to. */
#ifndef PLC_PORTS_SIMULATOR_H
#define PLC_PORTS_SIMULATOR_H

#include "target_runtime/modbus/server.h"
#include "target_runtime/ports/hosted/hosted.h"

/* A signal source on an input. Each pulse of its train is a quarter of a cycle. */
struct plc_feed {
    struct plc_train train;
    struct plc_train_cursor cursor;
    bool has_second_track, is_reversed;
};

/* Too large for a stack. */
struct plc_simulator {
    struct plc_hosted hosted;
    struct plc plc;
    struct plc_server server;
    uint32_t now_us;
    uint64_t clock_us; /* the battery clock */
    struct plc_feed feeds[PLC_FAST_TERMINALS];
    uint32_t feeding; /* a bit for each */
    _Alignas(4) uint8_t flash[PLC_HOSTED_FLASH_SIZE];
};

/* A new controller, powered up, with erased flash. Its clock shows Monday 2024-01-01 00:00. */
void plc_simulator_init(struct plc_simulator *simulator);

/* Lets `cycle_us` pass, then scans once. */
void plc_simulator_step(struct plc_simulator *simulator, uint32_t cycle_us);

/*
 * From now on, feeds `cycles` square pulses at `hz` to a fast input. With a second track, the next
 * input gets them a quarter of a cycle later, or where `cycles` is negative, earlier.
 */
void plc_simulator_feed(struct plc_simulator *simulator, unsigned input, bool has_second_track,
                        int32_t cycles, uint32_t hz);

/* With the warning that a real supply gives, so retentive values are saved. */
void plc_simulator_power_cycle(struct plc_simulator *simulator);

#endif
