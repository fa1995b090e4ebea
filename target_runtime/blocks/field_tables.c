#include "target_runtime/blocks/field_tables.h"

#include <string.h>

#include "target_runtime/blocks/block.h"

#define LABEL(name, text) text,
const struct plc_labels plc_labels = {PLC_LABELS(LABEL)};

#define CHOICES(name, ...) {__VA_ARGS__},
const struct plc_choices plc_choices = {PLC_CHOICE_LISTS(CHOICES)};

#define RANGE(number, min, max, ...) [number] = {min, max},
static const struct {
    int32_t min;
    uint32_t max;
} ranges[] = {PLC_RANGES(RANGE, )};

const char *plc_listed_label(const struct plc_field *field)
{
    const char *label = (const char *)&plc_labels;
    for (unsigned i = 0; i < field->label_index; i++)
        label += strlen(label) + 1;
    return *label ? label : NULL;
}

const char *const *plc_listed_choices(const struct plc_field *field)
{
    return (const char *const *)&plc_choices + field->companion;
}

int32_t plc_listed_min(const struct plc_field *field)
{
    if (field->range_index == PLC_WHOLE_RANGE)
        return (int32_t)plc_type_min(field->type);
    return field->range_index < PLC_FIRST_RANGE ? 0
                                                : ranges[field->range_index - PLC_FIRST_RANGE].min;
}

uint32_t plc_listed_max(const struct plc_field *field)
{
    if (field->range_index == PLC_WHOLE_RANGE)
        return (uint32_t)plc_type_max(field->type);
    return field->range_index < PLC_FIRST_RANGE ? field->range_index
                                                : ranges[field->range_index - PLC_FIRST_RANGE].max;
}
