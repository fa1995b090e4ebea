#include "codec/import/logo/parameters.h"

#include <string.h>

#include "codec/import/logo/signals.h"
#include "model/program/block_types.h"
#include "model/values/duration.h"
#include "target_runtime/base/arithmetic.h"
#include "target_runtime/panel/value_text.h"

#define HUNDREDTHS 100
#define NOT_A_DEFAULT INT64_MIN

/* One parameter on its way. */
struct job {
    const struct drawing *drawing;
    struct element *element;
    const struct stored_parameter *stored;
    const struct java_object *parameters;
    struct java_value value;
    const char *drawn;
};

static struct plc_field field_for(const struct element *element, const char *key)
{
    const struct plc_block_type *type = element->class->type;
    return dialect_field(&logo_dialect, type, field_named(type, key));
}

void add_setting(struct element *element, const char *key, int64_t number, const char *text)
{
    const struct plc_field field = field_for(element, key);
    /* A reader looks for a block's times and thresholds, and d2 would default to d1. */
    const bool is_expected = field_unit_ms(&field) > 0 ? !(field.flags & PLC_FIELD_OPTIONAL)
                                                       : is_among(key, "on off sp d1 d2");
    add_line(&element->lines, LINE_SETTING, key, text)->is_default =
        number == field.initial && !is_expected;
}

struct element *owner_of_item(const struct drawing *drawing, const struct java_object *item,
                              struct word *key)
{
    struct element *owner = element_of(drawing, java_object_at(item, "fParameter.fBlock"));
    if (!owner || !owner->class)
        return NULL;
    *key = value_key(owner->class, java_text(item, "fIdentifier"));
    return key->text[0] ? owner : NULL;
}

static bool is_present(struct java_value value)
{
    return value.type != 0 && (value.type != 'L' || value.object);
}

/* The first of its fields that the project has, or else the last. */
static struct word stored_field(const struct java_object *parameters,
                                const struct stored_parameter *stored)
{
    const char *fields = stored->fields;
    struct word field = take_word(&fields, " ");
    while (*fields && !is_present(java_value_at(parameters, field.text)))
        field = take_word(&fields, " ");
    return field;
}

static struct java_value stored_value(const struct java_object *parameters,
                                      const struct stored_parameter *stored)
{
    return java_value_at(parameters, stored_field(parameters, stored).text);
}

bool parameter_follows(const struct element *element, const char *key)
{
    const struct stored_parameter *stored = element->class->parameters;
    while (stored->key && !same_name(stored->key, key))
        stored++;
    const struct java_object *value =
        stored->key ? java_object_in(stored_value(parameters_of(element->block), stored)) : NULL;
    return is_of_class(value, "Reference") || java_object_at(value, "fReferenceItem");
}

static void refuse(const struct job *job)
{
    add_remark(&job->element->lines, LINE_UNTRANSLATED,
               "%s is stored in a way that plcterm does not know (%s %s)%s%s", job->stored->key,
               job->stored->fields, java_class_name(java_object_in(job->value)),
               job->drawn[0] ? ", and drawn as " : "", job->drawn);
}

static void put_number(const struct job *job, int64_t number)
{
    const struct plc_field field = field_for(job->element, job->stored->key);
    const struct phrase text = value_text(&field, value_of(number, 0));
    /* With decimal places, the editor may draw a point that is not stored. */
    struct word drawn = word_of("%s", job->drawn);
    char *point = java_flag(job->parameters, "fDecimalPlace") ? strchr(drawn.text, '.') : NULL;
    if (point && field_decimals(&field) == 0)
        memmove(point, point + 1, strlen(point));
    check_drawn(&job->element->lines, job->stored->key, text.text, drawn.text);
    add_setting(job->element, job->stored->key, number, text.text);
}

/* PLC_BASE_COUNT for a class that is no unit of time. */
static uint8_t base_of(const struct java_object *unit)
{
    if (is_of_class(unit, "Seconds HighResolutionSeconds TenMilliSeconds"))
        return PLC_BASE_SECONDS;
    if (is_of_class(unit, "Minutes"))
        return PLC_BASE_MINUTES;
    return is_of_class(unit, "Hours") ? PLC_BASE_HOURS : PLC_BASE_COUNT;
}

/* `unit` is what one of the source counts for, if the parameter is a time. */
static void put_reference(const struct job *job, const struct java_object *item, const char *unit)
{
    struct element *element = job->element;
    struct word key;
    const struct element *source = owner_of_item(job->drawing, item, &key);
    struct word path = source ? element_path(element->scope, source) : (struct word){""};
    const bool is_outer = source && !path.text[0];
    if (is_outer)
        path = element_path(element->scope->scope, source);
    if (!path.text[0]) {
        add_remark(&element->lines, LINE_UNTRANSLATED,
                   "%s follows the value '%.20s' of %s, which plcterm cannot reach",
                   job->stored->key, java_text(item, "fIdentifier"),
                   unknown_label(java_object_at(item, "fParameter.fBlock")).text);
        return;
    }
    check_drawn(&element->lines, job->stored->key,
                word_of("B%d%s", java_integer(source->block, "fBlockNumber", 0), unit).text,
                job->drawn);
    const struct plc_field followed = field_for(source, key.text);
    if (field_unit_ms(&followed) > 0) {
        add_remark(&element->lines, LINE_INFERENCE, "%s follows a time, which is taken %s",
                   job->stored->key, unit[0] ? "as it is" : "in milliseconds");
        unit = unit[0] ? "" : "ms";
    } else if (unit[0] && strcmp(unit, "s") != 0 && !job->drawn[0]) {
        add_remark(&element->lines, LINE_INFERENCE, "the unit of %s is taken to be %s",
                   job->stored->key, unit);
    }
    add_line(&element->lines, LINE_SETTING, job->stored->key,
             word_of("%s.%s%s%s", path.text, key.text, unit[0] ? " " : "", unit).text)
        ->is_outer = is_outer;
}

static void put_time(const struct job *job)
{
    /* A time that follows a number counts in the lower unit of its base. */
    static const char *const lower_units[PLC_BASE_COUNT] = {"ms", "s", "m"};
    const struct java_object *time = java_object_in(job->value);
    const bool follows = is_of_class(time, "Reference");
    const int32_t ms = java_integer(time, "fTime", -1);
    uint8_t base = base_of(follows ? java_object_at(time, "fTimeUnit") : time);
    if (base == PLC_BASE_COUNT && !follows && ms >= 0) { /* every known class stores ms */
        base = PLC_BASE_SECONDS;
        add_remark(&job->element->lines, LINE_INFERENCE,
                   "%s is of the class %.40s, and is taken to be stored in milliseconds",
                   job->stored->key, java_class_name(time));
    }
    if (base == PLC_BASE_COUNT || (!follows && ms < 0)) {
        refuse(job);
    } else if (follows) {
        put_reference(job, java_object_at(time, "fReference"), lower_units[base]);
    } else {
        check_drawn(&job->element->lines, job->stored->key, plc_time_text((uint32_t)ms, base).text,
                    job->drawn);
        /* The variable memory counts a time by its base, so there the base must stay. */
        add_setting(
            job->element, job->stored->key, job->element->is_mapped ? NOT_A_DEFAULT : ms,
            (job->element->is_mapped ? duration_text_in_base : duration_text)((uint64_t)ms, base)
                .text);
    }
}

static void put_number_or_reference(const struct job *job)
{
    const struct java_object *holder = java_object_in(job->value);
    const struct java_object *item = java_object_at(holder, "fReferenceItem");
    const struct java_value number =
        holder ? java_value_at(holder, "fIntValueProperties.currentValue") : job->value;
    if (item)
        put_reference(job, item, "");
    else if (number.type == 'J')
        put_number(job, plc_clamp(number.integer, INT32_MIN, INT32_MAX));
    else
        refuse(job);
}

/* A sensor's own gain and offset go stale, so they are worked out from its two ranges. */
static void put_scaling(const struct job *job)
{
    const struct java_object *sensor = java_object_in(job->value);
    const char *name = java_class_name(sensor);
    const bool is_gain = job->stored->kind == STORED_AS_GAIN;
    if (strstr(name, "NoSensor") || is_of_class(sensor, "Measurement")) {
        put_number(job, is_gain ? java_integer(sensor, "fGain", HUNDREDTHS)
                                : java_integer(sensor, "fOffset", 0));
        return;
    }
    const int64_t raw_low = plc_clamp(java_integer(sensor, "fMinInternalValue", 0), 0, INT16_MAX);
    const int64_t raw_span = java_integer(sensor, "fMaxInternalValue", 0) - raw_low;
    const int64_t low = java_integer(sensor, "fMinMeasuredValue", INT32_MIN);
    const int64_t high = java_integer(sensor, "fMaxMeasuredValue", INT32_MIN);
    if (raw_span <= 0 || low == INT32_MIN || high == INT32_MIN)
        refuse(job);
    else if (is_gain)
        put_number(job, plc_divide_nearest(HUNDREDTHS * (high - low), raw_span));
    else
        put_number(job, low - plc_divide_nearest((high - low) * raw_low, raw_span));
}

static void put_choice(const struct job *job)
{
    const struct java_value value = job->value;
    const enum parameter_kind kind = job->stored->kind;
    struct word text = word_of("%s", java_text(java_object_in(value), ""));
    if (value.type == 'J' && kind == STORED_AS_SWITCH)
        text = word_of(value.integer ? "on" : "off");
    else if (value.type == 'J' && kind == STORED_AS_SIGN)
        text =
            word_of("%c", value.integer == '+' || value.integer == '-' ? (int)value.integer : '?');
    else if (value.type == 'J')
        text = word_of("%lld", (long long)value.integer);

    const struct plc_field field = field_for(job->element, job->stored->key);
    struct value chosen;
    struct error ignored;
    if (!value_read(&field, text.text, &chosen, &ignored)) {
        refuse(job);
        return;
    }
    check_drawn(&job->element->lines, job->stored->key, text.text, job->drawn);
    add_setting(job->element, job->stored->key, chosen.number, value_text(&field, chosen).text);
}

/* Only the caption can vouch for the default of one that the project does not have. */
static void put_absent(const struct job *job)
{
    const struct plc_field field = field_for(job->element, job->stored->key);
    const struct phrase text = value_text(&field, value_of(field.initial, 0));
    if (!job->stored->is_optional || job->drawn[0])
        add_remark(&job->element->lines, LINE_INFERENCE,
                   "the project stores no %s, so it is taken as %s%s%s", job->stored->key,
                   text.text, job->drawn[0] ? "; its drawing shows " : "", job->drawn);
    add_setting(job->element, job->stored->key, field.initial, text.text);
}

static void put_parameter(const struct job *job)
{
    const enum parameter_kind kind = job->stored->kind;
    const struct word field = stored_field(job->parameters, job->stored);
    const char *newest = job->stored->fields;
    if (is_present(job->value) && !job->drawn[0] &&
        !same_name(field.text, take_word(&newest, " ").text))
        add_remark(&job->element->lines, LINE_INFERENCE, "%s is taken from the older field %s",
                   job->stored->key, field.text);
    if (!is_present(job->value))
        put_absent(job);
    else if (kind == STORED_AS_TIMER)
        put_time(job);
    else if (kind == STORED_AS_NUMBER)
        put_number_or_reference(job);
    else if (kind == STORED_AS_GAIN || kind == STORED_AS_OFFSET)
        put_scaling(job);
    else if (kind != STORED_AS_REAL)
        put_choice(job);
    else if (job->value.type == 'D' && job->value.real >= 0 && job->value.real < INT16_MAX)
        put_number(job, plc_divide_nearest((int64_t)(job->value.real * HUNDREDTHS * 10), 10));
    else
        refuse(job);
}

void translate_retention_and_protection(struct element *element, const struct caption *caption)
{
    const struct java_object *clock = java_object_at(element->block, "fClockParameter");
    const struct java_object *parameters = clock ? clock : parameters_of(element->block);
    const uint8_t traits = element->class->type->traits;
    const bool retains = java_flag(parameters, "fRemanence.fRemanence");
    const bool protects = java_flag(parameters, "fProtection");
    if (!(traits & PLC_ALWAYS_RETAINS))
        check_drawn(&element->lines, "retentive", retains ? "on" : "off",
                    caption_value(caption, "Rem"));
    if (retains && !(traits & PLC_ALWAYS_RETAINS))
        add_line(&element->lines, LINE_FIXED, "retentive", "yes");
    check_drawn(&element->lines, "protected", protects ? "-" : "+", caption->protection);
    if (protects)
        add_line(&element->lines, LINE_FIXED, "protected", "yes");
}

void translate_parameters(const struct drawing *drawing, struct element *element,
                          const struct caption *caption)
{
    const struct java_object *parameters = parameters_of(element->block);
    for (const struct stored_parameter *stored = element->class->parameters; stored->key; stored++)
        put_parameter(&(struct job){drawing, element, stored, parameters,
                                    stored_value(parameters, stored),
                                    caption_value(caption, stored->label)});
}
