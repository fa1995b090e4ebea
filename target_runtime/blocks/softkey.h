/* The data of a softkey block, which the panel shares to operate it. */
#ifndef PLC_BLOCKS_SOFTKEY_H
#define PLC_BLOCKS_SOFTKEY_H

#include <stdint.h>

struct plc_softkey_data {
    uint8_t is_momentary, start;
    uint8_t spare[4];
    uint8_t is_on, was_active;
};

#endif
