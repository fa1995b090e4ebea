/* Modbus RTU on a serial port or a pseudo-terminal, which is locked while it is open. */
#ifndef PROTOCOL_LINKS_SERIAL_H
#define PROTOCOL_LINKS_SERIAL_H

#include "protocol/links/link.h"
#include "target_runtime/ports/linux/tty.h"

/* A port that is missing gets `patience_ms` to appear: its device may have just been started. */
struct link *serial_link_open(const char *path, struct plc_line_settings settings, uint8_t unit,
                              uint32_t patience_ms, struct error *error);

#endif
