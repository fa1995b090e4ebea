#include "target_runtime/panel/figures.h"

#include <string.h>

static const struct {
    char letter;
    uint8_t smalls_in_large;
    uint16_t small_ms;
} bases[PLC_BASE_COUNT] = {
    [PLC_BASE_SECONDS] = {'s', 100, 10},
    [PLC_BASE_MINUTES] = {'m', 60, 1000},
    [PLC_BASE_HOURS] = {'h', 60, 60000},
};

static bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

static unsigned digits_in(uint32_t value)
{
    unsigned digits = 1;
    for (; value >= 10; value /= 10)
        digits++;
    return digits;
}

/* Returns the end of what it wrote. */
static char *spell(char *text, uint32_t value, unsigned digits, unsigned decimals)
{
    if (digits < digits_in(value))
        digits = digits_in(value);
    if (digits <= decimals)
        digits = decimals + 1;
    char *const end = text + digits + (decimals > 0 ? 1 : 0);
    char *at = end;
    for (unsigned written = 0; written < digits; written++, value /= 10) {
        if (decimals > 0 && written == decimals)
            *--at = '.';
        *--at = (char)('0' + value % 10);
    }
    return end;
}

static struct plc_figure signed_figure(int64_t value, bool with_plus, unsigned digits,
                                       unsigned decimals)
{
    struct plc_figure figure = {{0}};
    char *at = figure.text;
    if (value < 0 || with_plus)
        *at++ = value < 0 ? '-' : '+';
    spell(at, (uint32_t)(value < 0 ? -value : value), digits, decimals);
    return figure;
}

struct plc_figure plc_number_figure(int64_t value, unsigned digits, unsigned decimals)
{
    return signed_figure(value, false, digits, decimals);
}

struct plc_figure plc_time_figure(uint32_t ms, uint8_t base)
{
    if (base > PLC_BASE_HOURS)
        base = PLC_BASE_HOURS;
    while (base < PLC_BASE_HOURS && ms / bases[base].small_ms / bases[base].smalls_in_large > 99)
        base++;
    const uint32_t smalls = ms / bases[base].small_ms;
    struct plc_figure figure = {{0}};
    char *at = spell(figure.text, smalls / bases[base].smalls_in_large, 2, 0);
    *at++ = ':';
    at = spell(at, smalls % bases[base].smalls_in_large, 2, 0);
    *at = bases[base].letter;
    return figure;
}

static struct plc_figure choice_figure(const struct plc_field *field, int64_t index)
{
    struct plc_figure figure = {{0}};
    const char *choice = plc_field_allows(field, index) ? field->choices[index] : "?";
    for (unsigned i = 0; choice[i] && i < sizeof figure.text - 1; i++)
        figure.text[i] = choice[i];
    return figure;
}

struct plc_figure plc_field_figure(const struct plc_field *field, const uint8_t *data)
{
    const int64_t value = plc_load(data + field->offset, field->type);
    switch (field->format) {
    case PLC_TIME:
        return plc_time_figure((uint32_t)value, data[field->companion]);
    case PLC_CHOICE:
        return choice_figure(field, value);
    case PLC_SCALED:
        return plc_number_figure(value, 1, data[field->companion] & 3U);
    default:
        return plc_number_figure(value, 1, field->format == PLC_HUNDREDTHS ? 2 : 0);
    }
}

struct plc_figure plc_field_form(const struct plc_field *field, const uint8_t *data)
{
    if (field->format == PLC_TIME || field->format == PLC_CHOICE)
        return plc_field_figure(field, data);
    return signed_figure(plc_load(data + field->offset, field->type), field->min < 0,
                         digits_in(field->max), field->format == PLC_HUNDREDTHS ? 2 : 0);
}

bool plc_form_has_wheel(const struct plc_field *field, const struct plc_figure *form,
                        unsigned position)
{
    if (field->format == PLC_CHOICE)
        return position == 0;
    const char character = form->text[position];
    return character != '\0' && character != ':' && character != '.';
}

static uint32_t turned(uint32_t position, uint32_t count, bool up)
{
    return (position + (up ? 1 : count - 1)) % count;
}

static uint8_t base_of(char letter)
{
    uint8_t base = PLC_BASE_SECONDS;
    while (base < PLC_BASE_HOURS && bases[base].letter != letter)
        base++;
    return base;
}

static uint32_t choice_in(const struct plc_field *field, const struct plc_figure *form)
{
    uint32_t index = field->max;
    while (index > 0 &&
           memcmp(choice_figure(field, index).text, form->text, sizeof form->text) != 0)
        index--;
    return index;
}

void plc_form_turn(const struct plc_field *field, struct plc_figure *form, unsigned position,
                   bool up)
{
    char *character = &form->text[position];
    if (field->format == PLC_CHOICE)
        *form = choice_figure(field, turned(choice_in(field, form), field->max + 1, up));
    else if (is_digit(*character))
        *character = (char)('0' + turned((uint32_t)(*character - '0'), 10, up));
    else if (field->format == PLC_TIME)
        *character = bases[turned(base_of(*character), PLC_BASE_COUNT, up)].letter;
    else
        *character = *character == '-' ? '+' : '-';
}

bool plc_form_read(const struct plc_field *field, const struct plc_figure *form, int64_t *value,
                   uint8_t *base)
{
    *value = 0;
    *base = 0;
    const char *at = form->text;
    for (; *at; at++) {
        if (is_digit(*at))
            *value = *value * 10 + (*at - '0');
    }

    if (field->format == PLC_CHOICE) {
        *value = choice_in(field, form);
    } else if (field->format == PLC_TIME) {
        *base = base_of(at[-1]);
        const uint32_t larges = (uint32_t)*value / 100;
        const uint32_t smalls = (uint32_t)*value % 100;
        if (smalls >= bases[*base].smalls_in_large)
            return false;
        *value = (int64_t)(larges * bases[*base].smalls_in_large + smalls) * bases[*base].small_ms;
    } else if (form->text[0] == '-') {
        *value = -*value;
    }
    return plc_field_allows(field, *value);
}
