/* What a communication instruction asks of one of the Xinje's serial ports, K0 to K5. */
#ifndef PLC_LADDER_REQUEST_H
#define PLC_LADDER_REQUEST_H

#include "target_runtime/base/value.h"
#include "target_runtime/blocks/requests.h"

#define PLC_LADDER_PORTS 6U
#define PLC_STATION_MAX 254
#define PLC_FREE_BYTES_MAX 256U
/* A port's parameters, as CFGCR and CFGCW lay them out. */
#define PLC_PORT_SETTING_WORDS 8U

/* In place of a function: give up the port's receptions. */
#define PLC_RELEASE_PORT 0U

struct plc_ladder_request {
    struct plc_ref first; /* of the items; at address 0 where a single write has its `value` */
    uint16_t address, value;
    int16_t count;
    uint8_t unit, function;
};

#endif
