/* The runtime on a small NOR flash whose power can be cut, behind a link that can lose frames. */
#ifndef TESTS_UNIT_RIG_H
#define TESTS_UNIT_RIG_H

#include "protocol/device/device.h"
#include "target_runtime/ports/simulator/simulator.h"
#include "tests/unit/testing.h"

#define RIG_SLOT_SIZE 8192U
#define RIG_FLASH_SIZE (2 * RIG_SLOT_SIZE + 8192 + 3072)
#define NEVER UINT32_MAX

/* How far the erase or write gets during which the power goes. */
enum tear {
    TEAR_NOTHING,
    TEAR_FIRST_HALF,
    TEAR_SECOND_HALF,
    TEAR_SOME_BITS,
    TEAR_ALL,
    TEAR_COUNT
};

struct rig {
    struct plc_simulator simulator; /* first, as the port's context */

    uint32_t flash_operations, cut_at;
    enum tear tear;
    uint32_t erases, bytes_written;

    struct link link;
    struct device *device;
    uint32_t frames, dead_from_frame;
    uint32_t replies_to_lose;
    bool holds_replies_back; /* until the next request, which makes them late */
    struct {
        uint8_t pdu[PLC_PDU_MAX];
        size_t size;
    } replies[8];
    size_t reply_count, replies_due;
};

struct rig *rig_new(void);
void rig_free(struct rig *rig);

/* Power comes back, after no warning that it would go. */
void rig_restart(struct rig *rig);

bool rig_try_upload(struct rig *rig, const char *program, struct error *error);
bool rig_try_online(struct rig *rig, const char *program, struct error *error);
/* Uploads the program, and runs it. */
struct rig *rig_running(const char *program);
void rig_scan(struct rig *rig, uint32_t count, uint32_t cycle_us);

int64_t rig_get(struct rig *rig, const char *name);
bool rig_try_set(struct rig *rig, const char *name, int64_t value, struct error *error);
void rig_set(struct rig *rig, const char *name, int64_t value);
void rig_force(struct rig *rig, const char *name, int64_t value);
/* What 'download' would write. It lasts until the next call. */
const char *rig_source(struct rig *rig);

#endif
