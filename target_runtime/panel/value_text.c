#include "target_runtime/panel/value_text.h"

#include <string.h>

#include "target_runtime/base/arithmetic.h"
#include "target_runtime/blocks/math.h"

const struct plc_time_unit plc_time_units[PLC_BASE_COUNT] = {
    [PLC_BASE_SECONDS] = {'s', 100, 10},
    [PLC_BASE_MINUTES] = {'m', 60, 1000},
    [PLC_BASE_HOURS] = {'h', 60, 60000},
};

void plc_figure_add(struct plc_figure *figure, const char *text)
{
    for (size_t at = strlen(figure->text); *text && at < sizeof figure->text - 1; at++)
        figure->text[at] = *text++;
}

struct plc_figure plc_figure_of(const char *text)
{
    struct plc_figure figure = {{0}};
    plc_figure_add(&figure, text);
    return figure;
}

void plc_figure_add_number(struct plc_figure *figure, uint32_t value, unsigned digits,
                           unsigned decimals)
{
    char text[sizeof figure->text] = "";
    char *at = text + sizeof text - 1;

    for (unsigned written = 0;
         (value > 0 || written < digits || written <= decimals) && at > text + 2;
         written++, value /= 10) {
        if (decimals > 0 && written == decimals)
            *--at = '.';
        *--at = (char)('0' + value % 10);
    }

    plc_figure_add(figure, at);
}

void plc_figure_add_part(struct plc_figure *figure, const char *before, uint32_t value,
                         unsigned digits)
{
    plc_figure_add(figure, before);
    plc_figure_add_number(figure, value, digits, 0);
}

struct plc_figure plc_number_figure(int64_t value, unsigned digits, unsigned decimals)
{
    struct plc_figure figure = plc_figure_of(value < 0 ? "-" : "");
    plc_figure_add_number(&figure, (uint32_t)plc_magnitude(value), digits, decimals);
    return figure;
}

struct plc_figure plc_digits_figure(uint32_t value, unsigned digits)
{
    return plc_number_figure(value, digits, 0);
}

struct plc_figure plc_bits_figure(uint32_t bits, uint32_t most)
{
    struct plc_figure figure = plc_figure_of("");
    for (unsigned bit = 0; bit < PLC_COLUMNS && most >> bit != 0; bit++)
        figure.text[bit] = bits >> bit & 1 ? '1' : '0';
    return figure;
}

struct plc_figure plc_pair_figure(uint32_t large, uint32_t small)
{
    struct plc_figure figure = plc_digits_figure(large, 2);
    plc_figure_add_part(&figure, ":", small, 2);
    return figure;
}

struct plc_figure plc_time_figure(uint32_t ms, uint8_t base)
{
    const struct plc_time_unit *last = &plc_time_units[PLC_BASE_HOURS];
    const struct plc_time_unit *in = base < PLC_BASE_HOURS ? &plc_time_units[base] : last;
    while (in < last && ms / in->small_ms / in->smalls_in_large > 99)
        in++;
    const uint32_t smalls = ms / in->small_ms;
    struct plc_figure figure =
        plc_pair_figure(smalls / in->smalls_in_large, smalls % in->smalls_in_large);
    plc_figure_add(&figure, (const char[]){in->letter, '\0'});
    return figure;
}

struct plc_figure plc_date_figure(unsigned year, unsigned month, unsigned day)
{
    struct plc_figure figure = plc_digits_figure(year, 4);
    plc_figure_add_part(&figure, "-", month, 2);
    plc_figure_add_part(&figure, "-", day, 2);
    return figure;
}

struct plc_figure plc_day_figure(uint32_t wall)
{
    const struct plc_date date = plc_date_of(wall / PLC_DAY);
    return plc_date_figure(PLC_FIRST_YEAR + date.year, date.month, date.day);
}

static struct plc_figure seconds_figure(int64_t value, unsigned hour_digits)
{
    const uint32_t seconds = (uint32_t)plc_magnitude(value);
    struct plc_figure figure = plc_figure_of(value < 0 ? "-" : "");
    plc_figure_add_number(&figure, seconds / PLC_HOUR, hour_digits, 0);
    plc_figure_add_part(&figure, ":", seconds / PLC_MINUTE % 60, 2);
    plc_figure_add_part(&figure, ":", seconds % 60, 2);
    return figure;
}

struct plc_figure plc_clock_figure(uint32_t wall)
{
    return seconds_figure(wall % PLC_DAY, 2);
}

unsigned plc_decimals_of(const struct plc_image *image, const struct plc_block *block,
                         const struct plc_field *field)
{
    if (field->format == PLC_HUNDREDTHS || field->format == PLC_DEGREES)
        return field->format == PLC_DEGREES ? 4 : 2;
    const bool is_whole =
        block->type == &plc_analog_math && !plc_setting_of(block, PLC_MATH_HUNDREDTHS).value;
    return field->flags & PLC_FIELD_ANALOG && !is_whole
               ? plc_trait_value(image, PLC_TRAIT_DECIMALS, 0) & PLC_DECIMALS_MAX
               : 0;
}

struct plc_figure plc_field_figure(const struct plc_field *field, const uint8_t *data,
                                   unsigned digits, unsigned decimals)
{
    const int64_t value = plc_load(data + field->offset, field->type);
    switch (field->format) {
    case PLC_TIME:
        return plc_time_figure((uint32_t)value, data[field->companion]);
    case PLC_SECONDS:
        return seconds_figure(value, digits);
    case PLC_TIME_OF_DAY:
        if (value < 0)
            return plc_figure_of("--:--");
        return plc_pair_figure((uint32_t)value / 60 % 24, (uint32_t)value % 60);
    case PLC_CHOICE:
        return plc_figure_of(plc_field_allows(field, value) ? plc_field_choices(field)[value]
                                                            : "?");
    case PLC_BITS:
        return plc_bits_figure((uint32_t)value, plc_field_max(field));
    default:
        return plc_number_figure(value, digits, decimals);
    }
}
