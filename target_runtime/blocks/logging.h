/* The data of the blocks that write and read the data log, which the engine shares. */
#ifndef PLC_BLOCKS_LOGGING_H
#define PLC_BLOCKS_LOGGING_H

#include <stdint.h>

struct plc_logger {
    int32_t size;   /* of a writer's file, in records */
    int32_t record; /* that a reader takes */
    uint8_t creates, stamps, separator, stops_when_full;
    uint8_t count;
    uint8_t spare[4];
    uint8_t q, last_trg, has_written;
};

/* The indexes of the fields that both types have. */
enum plc_logger_field {
    PLC_LOGGER_FILE,
    PLC_LOGGER_TITLE,
    PLC_LOGGER_SIGNALS
};

#endif
