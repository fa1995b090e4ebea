/* The chip's own flash. The processor halts while it is erased or written. */
#include "target_runtime/base/bytes.h"
#include "target_runtime/ports/microbit/drivers.h"
#include "target_runtime/ports/microbit/nrf51.h"

static bool became_ready(void)
{
    for (uint32_t tries = 0; tries < READY_TRIES; tries++) {
        if (NVMC_READY & 1)
            return true;
    }
    return false;
}

static bool operate(uint32_t mode, volatile uint32_t *target, uint32_t value)
{
    NVMC_CONFIG = mode;
    bool done = became_ready();
    if (done) {
        *target = value;
        done = became_ready();
    }
    NVMC_CONFIG = NVMC_READ_ONLY;
    return done;
}

bool flash_erase(void *context, const uint8_t *sector, uint32_t size)
{
    return operate(NVMC_ERASE, &NVMC_ERASE_PAGE, (uint32_t)(uintptr_t)sector);
}

bool flash_write(void *context, const uint8_t *at, const uint8_t *data, uint32_t size)
{
    for (uint32_t i = 0; i < size; i += 4) {
        if (!operate(NVMC_WRITE, &REGISTER((uintptr_t)(at + i)), plc_le32(data + i)))
            return false;
    }
    return true;
}
