#include "tui/screens/trend_history.h"

#include <string.h>

const struct trace *history_find(const struct history *history, const char *name)
{
    for (size_t i = 0; i < history->count; i++) {
        if (strcmp(history->traces[i].name.text, name) == 0)
            return &history->traces[i];
    }
    return NULL;
}

bool history_toggle(struct history *history, const char *name)
{
    const struct trace *found = history_find(history, name);
    if (found) {
        const size_t index = (size_t)(found - history->traces);
        memmove(&history->traces[index], found + 1, (--history->count - index) * sizeof *found);
        return true;
    }
    if (history->count == TRACES_MAX)
        return false;
    history->traces[history->count].name = word_of("%s", name);
    history->traces[history->count++].count = 0;
    return true;
}

static const struct change *change_at(const struct trace *trace, size_t index)
{
    return &trace->changes[index % CHANGES_MAX];
}

void trace_note(struct trace *trace, uint64_t at_us, int64_t value)
{
    if (trace->count == 0 || change_at(trace, trace->count - 1)->value != value)
        trace->changes[trace->count++ % CHANGES_MAX] = (struct change){at_us, value};
}

struct extent trace_extent(const struct trace *trace, uint64_t from_us, uint64_t to_us)
{
    const size_t oldest = trace->count > CHANGES_MAX ? trace->count - CHANGES_MAX : 0;
    size_t end = oldest;
    for (size_t beyond = trace->count; end < beyond;) {
        const size_t middle = end + (beyond - end) / 2;
        if (change_at(trace, middle)->at_us <= to_us)
            end = middle + 1;
        else
            beyond = middle;
    }

    struct extent extent = {NO_VALUE, NO_VALUE,
                            end > oldest ? change_at(trace, end - 1)->value : NO_VALUE};
    for (size_t i = end; i-- > oldest;) {
        const struct change *change = change_at(trace, i);
        if (change->value != NO_VALUE &&
            (extent.lowest == NO_VALUE || change->value < extent.lowest))
            extent.lowest = change->value;
        extent.highest = change->value > extent.highest ? change->value : extent.highest;
        if (change->at_us <= from_us)
            break;
    }
    return extent;
}
