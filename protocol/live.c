#include "protocol/live.h"

void live_want(struct readings *readings, const struct unpacked *program,
               const struct signal *signal)
{
    if (signal->kind != SIGNAL_NUMBER && !signal_is_written(signal))
        readings_want(readings, symbols_locate(&program->symbols, signal));
}

bool live_value(const struct readings *readings, const struct unpacked *program,
                const struct signal *signal, struct value *value)
{
    *value = signal_is_written(signal) ? signal->block->settings[signal->index].value
                                       : value_of(signal->number, signal_time_base(signal));
    if (signal->kind == SIGNAL_NUMBER || signal_is_written(signal))
        return true;
    const int64_t *number = readings_find(readings, symbols_locate(&program->symbols, signal));
    if (number)
        value->number = signal->inverted ? !*number : *number;
    return number != NULL;
}
