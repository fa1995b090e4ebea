/*
 * Pulse trains. A train is a run of segments, each of so many pulses at one frequency. A board
 * loads them into its timer one by one; a port without a timer follows them by the clock.
 */
#ifndef PLC_BASE_TRAIN_H
#define PLC_BASE_TRAIN_H

#include <stdbool.h>
#include <stdint.h>

/* It climbs from `start_hz` to `end_hz` in `steps`, runs on, and comes down the same way. */
struct plc_train {
    uint32_t pulses; /* 0 is no end */
    uint32_t start_hz, end_hz;
    uint16_t ramp_ms;
    uint8_t steps; /* 0 is no ramp */
    uint8_t duty;  /* percent; each pulse starts with its high part */
};

struct plc_segment {
    uint32_t hz;     /* at least 1 */
    uint32_t pulses; /* may be 0; PLC_ENDLESS if the train has no end */
};

#define PLC_ENDLESS UINT32_MAX

/* False past the last. */
bool plc_train_segment(const struct plc_train *train, unsigned index, struct plc_segment *segment);

struct plc_train_cursor {
    uint32_t sent;     /* whole pulses; wraps */
    uint32_t phase;    /* millionths of the pulse under way */
    uint32_t hz, left; /* of the segment; `hz` is 0 once the train is over */
    uint32_t segment;
};

struct plc_train_cursor plc_train_begin(const struct plc_train *train);
void plc_train_advance(const struct plc_train *train, struct plc_train_cursor *cursor, uint32_t us);
bool plc_train_is_high(const struct plc_train *train, const struct plc_train_cursor *cursor);

#endif
