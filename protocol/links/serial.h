/* Modbus RTU on a serial port or a pseudo-terminal, which is locked while it is open. */
#ifndef PROTOCOL_LINKS_SERIAL_H
#define PROTOCOL_LINKS_SERIAL_H

#include "protocol/links/link.h"
#include "target_runtime/ports/linux/tty.h"

struct link *serial_link_open(const char *path, struct plc_line_settings settings, uint8_t unit,
                              struct error *error);

#endif
