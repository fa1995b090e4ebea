/* What the engine does for blocks that reach beyond their memory. Their context is the engine. */
#ifndef PLC_SCAN_BLOCK_SERVICES_H
#define PLC_SCAN_BLOCK_SERVICES_H

#include "target_runtime/blocks/step.h"

extern const struct plc_services plc_engine_services;

#endif
