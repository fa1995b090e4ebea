#include "codec/parse_block.h"

#include <ctype.h>
#include <string.h>

#include "model/block_types.h"
#include "model/duration.h"
#include "model/message.h"
#include "model/support/memory.h"
#include "model/support/suggest.h"

static const char *const common_keys[] = {"type", "name", "retentive", "protected"};

bool is_repeated(const struct section *section, const struct entry *entry,
                 struct findings *findings)
{
    const struct entry *first = section_entry(section, entry->key);
    if (first != entry)
        add_fault(findings, entry->line, "'%s' is also given on line %u; remove one of them",
                  entry->key, first->line);
    return first != entry;
}

void add_value_fault(const struct entry *entry, const struct error *error,
                     struct findings *findings)
{
    const bool is_bare = entry->value_span.end - entry->value_span.start == strlen(entry->value);
    const bool has_comment = is_bare && (strchr(entry->value, ';') || strstr(entry->value, " #"));
    add_fault(findings, entry->line, "%s%s", error->message,
              has_comment ? " (a comment after a value starts with a blank and ';')" : "");
}

void parse_block_head(const struct section *section, struct block *block, struct program *program,
                      struct findings *findings)
{
    const struct entry *type_entry = section_entry(section, "type");
    const struct entry *name_entry = section_entry(section, "name");
    const struct plc_block_type *type = NULL;
    struct error error;
    if (!type_entry)
        add_fault(findings, section->line, "B%u has no type; add one, as in 'type = on-delay'",
                  block->number);
    else if (!block_type_find(type_entry->value, &type, &error))
        add_value_fault(type_entry, &error, findings);
    else
        block_set_type(block, type);

    if (name_entry) {
        block->name = program_add_name(program, name_entry->value, name_entry->line,
                                       output_signal(block), &error);
        if (!block->name)
            add_value_fault(name_entry, &error, findings);
    }
}

/* `text` is what `source` was read from. */
static bool suit_source(const char *text, bool wants_bit, struct signal *source,
                        struct error *error)
{
    if (wants_bit && source->kind == SIGNAL_NUMBER && (source->number == 0 || source->number == 1))
        *source = (struct signal){.kind = SIGNAL_LOW, .inverted = source->number == 1};
    if (source->kind == SIGNAL_OPEN) /* it names something whose own fault has been reported */
        return true;

    const struct plc_field *field = signal_field(source);
    if (wants_bit)
        return signal_is_bit(source) || FAIL_INPUT(error,
                                                   "%s is not a bit; wire one such as I1 or B1, or "
                                                   "compare the value with an analog-threshold",
                                                   text);
    const bool is_plain = (field->format == PLC_NUMBER || field->format == PLC_SCALED) &&
                          (field->type == PLC_I16 || field->type == PLC_I32);
    return is_plain ||
           FAIL_INPUT(error, "%s is not an analog value; wire one such as AI1, a count or a number",
                      text);
}

bool parse_source(const struct program *program, const char *text, bool wants_bit,
                  struct signal *source, struct error *error)
{
    return signal_read(program, text, source, error) && suit_source(text, wants_bit, source, error);
}

/* A time that follows a plain number says what that counts: "t = B3.count s". */
static bool read_followed_time(const struct program *program, const struct entry *entry,
                               struct setting *setting, struct findings *findings,
                               struct error *error)
{
    const size_t name_size = strcspn(entry->value, BLANKS);
    const char *unit_text = entry->value + name_size;
    const struct word name = word_of("%.*s", (int)name_size, entry->value);
    if (!signal_read(program, name.text, &setting->source, error))
        return false;
    if (signal_field(&setting->source)->format == PLC_TIME) {
        setting->value = (struct value){1, PLC_BASE_SECONDS};
        return !*unit_text ||
               FAIL_INPUT(error, "%s is a time already; leave the unit out", name.text);
    }

    struct duration unit = {US_PER_SECOND, PLC_BASE_SECONDS};
    if (!suit_source(name.text, false, &setting->source, error))
        return false;
    if (!*unit_text)
        add_warning(findings, entry->line,
                    "%s has no unit, so it counts seconds; write '%s s', or use ms, m or h",
                    name.text, name.text);
    else if (!duration_of_unit(unit_text, &unit) || unit.us < US_PER_MS)
        return FAIL_INPUT(error, "a unit must follow %s; write ms, s, m or h", name.text);
    setting->value = (struct value){(int64_t)(unit.us / US_PER_MS), unit.base};
    return true;
}

static bool read_followed(const struct program *program, const struct plc_field *field,
                          const struct entry *entry, struct setting *setting,
                          struct findings *findings, struct error *error)
{
    if (field->format == PLC_TIME)
        return read_followed_time(program, entry, setting, findings, error);
    setting->value.number = 1;
    if (!signal_read(program, entry->value, &setting->source, error))
        return false;
    if (field->format == PLC_HUNDREDTHS && signal_field(&setting->source)->format == PLC_HUNDREDTHS)
        return true;
    setting->value.number = field->format == PLC_HUNDREDTHS ? 100 : 1;
    return suit_source(entry->value, false, &setting->source, error);
}

static bool read_line(const struct program *program, const struct entry *entry,
                      struct setting *setting, struct findings *findings, struct error *error)
{
    const enum line_verdict verdict = message_line_check(program, entry->value, error);
    if (verdict == LINE_IS_FAULTY)
        return false;
    if (verdict == LINE_IS_CUT)
        add_warning(findings, entry->line, "%s", error->message);
    setting->text = copy_string(entry->value);
    return true;
}

static bool read_setting(const struct program *program, const struct plc_field *field,
                         const struct entry *entry, struct setting *setting,
                         struct findings *findings, struct error *error)
{
    setting->line = entry->line;
    if (field->role != PLC_PARAMETER)
        return FAIL_INPUT(
            error, "the block sets this value as it runs, so a file cannot; remove the line");
    if (field->format == PLC_TEXT)
        return read_line(program, entry, setting, findings, error);

    const unsigned char first = (unsigned char)entry->value[0];
    const bool is_signal = field->format != PLC_CHOICE &&
                           (isalpha(first) || first == '_' || first >= 0x80) &&
                           !strchr(entry->value, '#');
    struct setting read = {.line = entry->line};
    if (!(is_signal ? read_followed(program, field, entry, &read, findings, error)
                    : value_read(field, entry->value, &read.value, error)))
        return false;
    *setting = read;
    return true;
}

static void report_unknown_key(const struct block *block, const struct entry *entry,
                               struct findings *findings)
{
    const struct plc_block_type *type = block->type;
    struct suggestion suggestion = {.typed = entry->key};
    struct text keys = {0};
    for (unsigned i = 0; i < plc_pin_count(type); i++) {
        suggestion_offer(&suggestion, plc_pin_at(type, i)->name);
        text_list(&keys, plc_pin_at(type, i)->name);
    }
    for (unsigned i = 0; i < type->field_count; i++) {
        if (type->fields[i].role == PLC_PARAMETER) {
            suggestion_offer(&suggestion, type->fields[i].name);
            text_list(&keys, type->fields[i].name);
        }
    }
    for (size_t i = 0; i < PLC_COUNT(common_keys); i++)
        suggestion_offer(&suggestion, common_keys[i]);

    if (suggestion.best)
        add_fault(findings, entry->line, "no %s '%s'; did you mean '%s'?",
                  pin_index_of(type, suggestion.best) != NOT_FOUND ? "pin" : "parameter",
                  entry->key, suggestion.best);
    else
        add_fault(findings, entry->line, "no pin or parameter '%s'; %s has %s", entry->key,
                  type->name, text_string(&keys));
    text_free(&keys);
}

static void read_entry(const struct entry *entry, struct block *block,
                       const struct program *program, struct findings *findings)
{
    const struct plc_block_type *type = block->type;
    const int pin = pin_index_of(type, entry->key);
    const int field = field_index_of(type, entry->key);
    struct error error;
    bool valid = true;
    if (pin != NOT_FOUND) {
        block->pins[pin].line = entry->line;
        valid = parse_source(program, entry->value, pin < type->bit_pin_count,
                             &block->pins[pin].source, &error);
    } else if (field != NOT_FOUND) {
        valid = read_setting(program, &type->fields[field], entry, &block->settings[field],
                             findings, &error);
    } else if (same_name(entry->key, "protected")) {
        valid = switch_read(entry->value, &block->is_protected, &error);
    } else if (same_name(entry->key, "retentive")) {
        valid = switch_read(entry->value, &block->is_retentive, &error);
        if (block->is_retentive && !type->can_retain)
            add_warning(findings, entry->line,
                        "%s cannot be retentive, so this has no effect; remove the line",
                        type->name);
        block->is_retentive &= type->can_retain;
    } else if (!same_name(entry->key, "type") && !same_name(entry->key, "name")) {
        report_unknown_key(block, entry, findings);
    }
    if (!valid) {
        error_set_subject(&error, entry->key);
        add_value_fault(entry, &error, findings);
    }
}

void parse_block_body(const struct section *section, struct block *block,
                      const struct program *program, struct findings *findings)
{
    for (size_t i = 0; block->type && i < section->entry_count && !findings_are_full(findings);
         i++) {
        if (!is_repeated(section, &section->entries[i], findings))
            read_entry(&section->entries[i], block, program, findings);
    }
}
