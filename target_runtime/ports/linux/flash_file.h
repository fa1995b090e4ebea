/* A file that stands in for flash. It is locked, so two devices cannot share one. */
#ifndef PLC_PORTS_LINUX_FLASH_FILE_H
#define PLC_PORTS_LINUX_FLASH_FILE_H

#include <stdbool.h>
#include <stdint.h>

struct plc_flash_file {
    int fd;
    uint32_t size;
    const uint8_t *data;
};

/* Opens `directory`/flash, and makes both if need be. Returns 0 or an errno; EBUSY if locked. */
int plc_flash_file_open(struct plc_flash_file *file, const char *directory, uint32_t size);
void plc_flash_file_close(struct plc_flash_file *file);

bool plc_flash_file_erase(const struct plc_flash_file *file, const uint8_t *at, uint32_t size);
bool plc_flash_file_write(const struct plc_flash_file *file, const uint8_t *at, const uint8_t *data,
                          uint32_t size);
bool plc_flash_file_sync(const struct plc_flash_file *file);

#endif
