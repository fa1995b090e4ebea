/* The board's counters and pulse timers, which go on between scans. */
#ifndef PLC_ENGINE_FAST_IO_H
#define PLC_ENGINE_FAST_IO_H

#include "target_runtime/engine/engine.h"

/* Takes up those of the program's counters that the board has. The scan counts for the others. */
void plc_fast_io_load(struct plc_engine *engine);
/* Once before each scan. A force on a terminal beats its counter and its train. */
void plc_fast_io_poll(struct plc_engine *engine);

bool plc_send_train(struct plc_engine *engine, unsigned output, const struct plc_train *train);
/* It ends as a train does. */
bool plc_send_pwm(struct plc_engine *engine, unsigned output, uint32_t tenths_hz, uint16_t duty);
bool plc_train_runs(struct plc_engine *engine, unsigned output, uint32_t *sent);
void plc_end_forced_trains(struct plc_engine *engine);
void plc_end_trains(struct plc_engine *engine);

#endif
