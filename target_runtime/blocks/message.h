/* The data of a message-text block, which the panel shares to show and acknowledge it. */
#ifndef PLC_BLOCKS_MESSAGE_H
#define PLC_BLOCKS_MESSAGE_H

#include <stdint.h>

struct plc_message {
    uint8_t priority, needs_ack;
    uint8_t spare[4];
    uint8_t active, enabled;
    uint32_t since_ms; /* when en last came on */
};

/* The index of the field line1. The other lines follow it. */
#define PLC_MESSAGE_LINE1 2U

#endif
