#include "model/value.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "model/duration.h"

const struct plc_field bit_field = {.type = PLC_BIT, .max = 1};
const struct plc_field word_field = {.type = PLC_I16, .min = INT16_MIN, .max = INT16_MAX};
const struct plc_field constant_field = {.type = PLC_I32, .min = INT32_MIN, .max = INT32_MAX};

bool switch_read(const char *text, bool *on, struct error *error)
{
    static const char *const spellings[][2] = {
        {"0", "1"}, {"off", "on"}, {"no", "yes"}, {"lo", "hi"}, {"false", "true"}};
    for (size_t i = 0; i < PLC_COUNT(spellings); i++) {
        *on = same_name(text, spellings[i][1]);
        if (*on || same_name(text, spellings[i][0]))
            return true;
    }
    return FAIL_INPUT(error, "'%.40s' is neither on nor off; write 1 or 0, on or off, yes or no",
                      text);
}

/* Saturates far outside any range. `decimals` digits may follow a point, and scale the result. */
static bool read_fixed(const char *text, unsigned decimals, int64_t *number)
{
    const int64_t huge = INT64_C(1) << 48;
    const bool negative = *text == '-';
    text += negative || *text == '+' ? 1 : 0;
    const bool hex = decimals == 0 && strncasecmp(text, "0x", 2) == 0;
    text += hex ? 2 : 0;
    const size_t digits = strspn(text, hex ? "0123456789abcdefABCDEF" : "0123456789");
    if (digits == 0)
        return false;
    *number = plc_clamp(strtoll(text, NULL, hex ? 16 : 10), 0, huge);
    text += digits;

    const bool has_point = decimals > 0 && text[0] == '.' && isdigit((unsigned char)text[1]);
    text += has_point ? 1 : 0;
    for (unsigned i = 0; i < decimals; i++)
        *number = *number * 10 + (has_point && isdigit((unsigned char)*text) ? *text++ - '0' : 0);
    text += has_point ? strspn(text, "0") : 0;
    *number = negative ? -*number : *number;
    return *text == '\0';
}

bool integer_read(const char *text, int64_t min, int64_t max, int64_t *number, struct error *error)
{
    if (!read_fixed(text, 0, number))
        return FAIL_INPUT(error, "'%.40s' is not a whole number; give %" PRId64 " to %" PRId64,
                          text, min, max);
    return (*number >= min && *number <= max) ||
           FAIL_INPUT(error, "%.40s is out of range; give %" PRId64 " to %" PRId64, text, min, max);
}

static bool read_choice(const struct plc_field *field, const char *text, int64_t *index,
                        struct error *error)
{
    bool on = false;
    if (field->max == 1 && same_name(field->choices[1], "yes") && switch_read(text, &on, error))
        text = field->choices[on];
    for (*index = 0; *index <= field->max; ++*index) {
        if (same_name(text, field->choices[*index]))
            return true;
    }
    return FAIL_INPUT(error, "'%.40s' is not a choice here; write %s", text,
                      range_text(field).text);
}

static bool read_time(const char *text, struct value *value, struct error *error)
{
    struct duration duration;
    if (!duration_read(text, &duration, error))
        return false;
    *value = (struct value){(int64_t)(duration.us / US_PER_MS), duration.base};
    return duration.us % US_PER_MS == 0 ||
           FAIL_INPUT(error, "%.40s is finer than a timer counts; give whole milliseconds", text);
}

bool value_read(const struct plc_field *field, const char *text, struct value *value,
                struct error *error)
{
    *value = (struct value){0};
    if (field->type == PLC_BIT) {
        bool on = false;
        const bool valid = switch_read(text, &on, error);
        value->number = on;
        return valid;
    }
    switch (field->format) {
    case PLC_CHOICE:
        return read_choice(field, text, &value->number, error);
    case PLC_TIME:
        if (!read_time(text, value, error))
            return false;
        break;
    case PLC_HUNDREDTHS:
        if (!read_fixed(text, 2, &value->number))
            return FAIL_INPUT(
                error, "'%.40s' is not a number with up to two decimals; write it like 1.25", text);
        break;
    default:
        return integer_read(text, field->min, field->max, &value->number, error);
    }
    return plc_field_allows(field, value->number) ||
           FAIL_INPUT(error, "%.40s is out of range; give %s", text, range_text(field).text);
}

struct word value_text(const struct plc_field *field, struct value value)
{
    const int64_t number = value.number;
    if (field->format == PLC_TIME)
        return duration_text((uint64_t)number, value.base);
    if (field->format == PLC_HUNDREDTHS)
        return word_of("%s%" PRId64 ".%02" PRId64, number < 0 ? "-" : "", imaxabs(number) / 100,
                       imaxabs(number) % 100);
    if (field->format == PLC_CHOICE && plc_field_allows(field, number))
        return word_of("%s", field->choices[number]);
    return word_of("%" PRId64, number);
}

struct word range_text(const struct plc_field *field)
{
    if (field->format == PLC_TEXT)
        return word_of("text");
    if (field->format != PLC_CHOICE)
        return word_of("%s to %s",
                       value_text(field, (struct value){field->min, PLC_BASE_HOURS}).text,
                       value_text(field, (struct value){field->max, PLC_BASE_HOURS}).text);
    struct word choices = word_of("%s", field->choices[0]);
    for (uint32_t i = 1; i <= field->max; i++)
        choices =
            word_of("%s%s%s", choices.text, i == field->max ? " or " : ", ", field->choices[i]);
    return choices;
}
