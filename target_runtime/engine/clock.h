/* The time of day: from the port's battery clock, or else counted since someone set it. */
#ifndef PLC_ENGINE_CLOCK_H
#define PLC_ENGINE_CLOCK_H

#include "target_runtime/engine/engine.h"

void plc_clock_start(struct plc_engine *engine);
/* Once before each scan. */
void plc_clock_tick(struct plc_engine *engine, uint32_t elapsed_ms);

enum plc_status plc_set_clock(struct plc_engine *engine, uint32_t wall);
/* Does nothing while the clock is not set. */
void plc_move_clock(struct plc_engine *engine, int32_t seconds);
/* The clock goes on showing the same time. */
enum plc_status plc_set_summer_rule(struct plc_engine *engine, const struct plc_summer_rule *rule);

#endif
