/* Runs a program's ladder, and serves it the terminals, the clock and the store. */
#ifndef PLC_SCAN_LADDER_H
#define PLC_SCAN_LADDER_H

#include "target_runtime/engine/engine.h"

/* Each of these needs a ladder. First, as RUN begins. */
void plc_begin_ladder(struct plc_engine *engine);
/* Before anything in a scan has written an output. */
void plc_prepare_ladder(struct plc_engine *engine);
/* After the blocks and their wires. False if the outputs are to be off; it may have tripped. */
bool plc_run_ladder(struct plc_engine *engine, uint32_t elapsed_ms);

#endif
