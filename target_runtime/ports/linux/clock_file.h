/* The device's clock: the computer's, plus a difference that is kept in a file. */
#ifndef PLC_PORTS_LINUX_CLOCK_FILE_H
#define PLC_PORTS_LINUX_CLOCK_FILE_H

#include <stdbool.h>
#include <stdint.h>

struct plc_clock_file {
    const char *directory;
    int64_t ahead_ms; /* of UTC */
    bool was_set;     /* until then, it shows the computer's local time */
};

/* `directory` must outlive `clock`. */
void plc_clock_file_open(struct plc_clock_file *clock, const char *directory);

bool plc_clock_file_read(const struct plc_clock_file *clock, uint32_t *seconds);
bool plc_clock_file_write(struct plc_clock_file *clock, uint32_t seconds);

#endif
