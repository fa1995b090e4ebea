/* The port's flash calls, each checked by reading back. */
#ifndef PLC_STORE_FLASH_H
#define PLC_STORE_FLASH_H

#include "target_runtime/port.h"

bool plc_flash_is_erased(const uint8_t *at, uint32_t size);

/* Erases each sector of `region` that starts in [from, to). */
bool plc_flash_erase(const struct plc_port *port, const struct plc_region *region, uint32_t from,
                     uint32_t to);
bool plc_flash_write(const struct plc_port *port, const uint8_t *at, const uint8_t *data,
                     uint32_t size);
bool plc_flash_sync(const struct plc_port *port);

#endif
