/*
 * Writes to the variable memory, and the parameters that are tied to it. Only a write changes such
 * a parameter: what the memory merely holds is never taken for a new value.
 */
#ifndef PLC_ENGINE_TIES_H
#define PLC_ENGINE_TIES_H

#include "target_runtime/engine/engine.h"

/* How long the high part of a parameter waits for its low byte. */
#define PLC_TIE_WAIT_MS 1000U

/* Changes are stored at once up to a burst, and then at this pace, to spare the flash. */
#define PLC_TIE_BURST 200U
#define PLC_TIE_INTERVAL_MS 300000U

/*
 * `bits` lie in the variable memory, and `data` has them from the lowest bit of its first byte on.
 * Those that the program drives stay as they are. Nothing changes unless it returns PLC_OK.
 */
enum plc_status plc_write_variables(struct plc_engine *engine, struct plc_bits bits,
                                    const uint8_t *data);

/* Whether a parameter is tied to any of them. */
bool plc_is_tied(const struct plc_image *image, struct plc_bits bits);

/* Stores one change, if the rate limit allows. A request does so before its reply. */
void plc_ties_save_next(struct plc_engine *engine);
/* Once a cycle: ends the waits that are over, and does the same. */
void plc_ties_tick(struct plc_engine *engine, uint32_t elapsed_ms);
/* Stores every change, whatever the rate limit. */
void plc_ties_save(struct plc_engine *engine);

#endif
