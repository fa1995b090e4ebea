/* The runtime as a Linux process: flash in a file, virtual terminals, one serial line. */
#ifndef PLC_PORTS_LINUX_DEVICE_H
#define PLC_PORTS_LINUX_DEVICE_H

#include "target_runtime/modbus/rtu.h"
#include "target_runtime/ports/hosted/hosted.h"
#include "target_runtime/ports/linux/clock_file.h"
#include "target_runtime/ports/linux/flash_file.h"
#include "target_runtime/ports/linux/tty.h"

struct plc_linux_line {
    const char *path;
    bool is_pty; /* make a pseudo-terminal, with `path` as a link to it */
    struct plc_line_settings settings;
    uint8_t unit;
    bool has_unit, has_baud; /* these were asked for, and so override what the panel has stored */
};

/* Too large for a stack. */
struct plc_linux_device {
    struct plc_hosted hosted;
    struct plc plc;
    struct plc_rtu rtu;
    struct plc_flash_file flash;
    struct plc_clock_file clock;
    struct plc_linux_line line;
    int fd, far_end;
    uint32_t lost_us; /* when the port went away, or was last sought */
};

/* Each returns 0 or an errno. The program starts in the first; the line comes last. */
int plc_linux_power_up(struct plc_linux_device *device, const char *state_directory);
int plc_linux_open_line(struct plc_linux_device *device, const struct plc_linux_line *line);

/* One scan, one frame at most, then a millisecond's sleep unless bytes arrive. */
void plc_linux_turn(struct plc_linux_device *device);

enum plc_status plc_linux_power_down(struct plc_linux_device *device);

#endif
