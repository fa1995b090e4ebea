/* The recent values of the few signals that the user has chosen to follow. */
#ifndef TUI_SCREENS_TREND_HISTORY_H
#define TUI_SCREENS_TREND_HISTORY_H

#include "model/support/text.h"

#define TRACES_MAX 6U
#define CHANGES_MAX 8192U
#define NO_VALUE INT64_MIN /* while it could not be read */

/* Only changes are kept, in a ring. */
struct trace {
    struct word name;
    struct change {
        uint64_t at_us;
        int64_t value;
    } changes[CHANGES_MAX];
    size_t count; /* of all so far */
};

struct history {
    struct trace traces[TRACES_MAX];
    size_t count;
};

/* NULL if it is not followed. */
const struct trace *history_find(const struct history *history, const char *name);
/* Starts or ends its trace. False if there is no room for another. */
bool history_toggle(struct history *history, const char *name);

void trace_note(struct trace *trace, uint64_t at_us, int64_t value);

/* The values that held at any time after `from_us`, up to `to_us`. Each is NO_VALUE if none did. */
struct extent {
    int64_t lowest, highest, last;
};

struct extent trace_extent(const struct trace *trace, uint64_t from_us, uint64_t to_us);

#endif
