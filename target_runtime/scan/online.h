/* The change to another program between two scans, with the state that a plan carries over. */
#ifndef PLC_SCAN_ONLINE_H
#define PLC_SCAN_ONLINE_H

#include "target_runtime/engine/engine.h"

/*
 * The upload is an image and then its plan. The outputs are not touched, and RUN or STOP stays. A
 * refusal changes nothing; but if the flash fails halfway, the old program is back, and tripped.
 */
enum plc_status plc_change_online(struct plc_engine *engine, uint32_t crc);

#endif
