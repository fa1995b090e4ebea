/* The time as seven words, for the special registers and the clock instructions. */
#ifndef PLC_LADDER_CLOCK_WORDS_H
#define PLC_LADDER_CLOCK_WORDS_H

#include "target_runtime/ladder/machine.h"

enum {
    SECOND,
    MINUTE,
    HOUR,
    DAY,
    MONTH,
    YEAR,
    WEEKDAY
};

void plc_split_time(uint32_t wall, int32_t parts[PLC_CLOCK_WORDS]);
/* Sets the clock, or reports that the parts are no time. */
void plc_set_time(struct plc_machine *machine, const int32_t parts[PLC_CLOCK_WORDS]);

#endif
