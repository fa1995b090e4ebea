#include "model/signal.h"

#include <ctype.h>
#include <string.h>

#include "model/block_types.h"
#include "model/support/suggest.h"

/* Each fault is compared with each name, which must not make a large file take minutes. */
#define NAMES_OFFERED_MAX 2000U

static bool unknown_name(const struct program *program, const char *text, struct error *error)
{
    struct suggestion suggestion = {.typed = text};
    for (size_t i = 0; i < program->name_count && i < NAMES_OFFERED_MAX; i++)
        suggestion_offer(&suggestion, program->names[i]->text);
    return FAIL_INPUT(
        error, "no signal '%s'; %s", text,
        suggestion_or(&suggestion, "use a terminal (I1), a block (B1) or a name from [names]")
            .text);
}

/* The program's own names come first, so that a terminal added later cannot capture one. */
static bool read_plain(const struct program *program, const char *text, struct signal *signal,
                       struct error *error)
{
    const struct name *name = program_name(program, text);
    const struct area *area = NULL;
    uint16_t index = 0;
    unsigned long number = 0;
    if (name) {
        *signal = name->signal;
    } else if (same_name(text, "hi") || same_name(text, "lo")) {
        *signal = (struct signal){.kind = SIGNAL_LOW, .inverted = same_name(text, "hi")};
    } else if (block_number_read(text, &number)) {
        *signal = output_signal(program_block(program, number));
        if (!signal->block)
            return FAIL_INPUT(error,
                              "no block %s in the program; check the number, or add a section [%s]",
                              text, text);
    } else if (terminal_find(program->dialect, text, &area, &index)) {
        *signal = terminal_signal(area, index);
    } else if (area) {
        return FAIL_INPUT(error, "no terminal %s; %s has %s", text, program->dialect->name,
                          area_range_text(area).text);
    } else {
        return unknown_name(program, text, error);
    }
    return true;
}

static bool read_member(const char *member, struct signal *signal, struct error *error)
{
    if (signal->kind != SIGNAL_OUTPUT || signal->inverted)
        return FAIL_INPUT(error, "%s is not a block, so it has no '.%s'; leave that out",
                          signal_text(signal).text, member);
    const struct block *block = signal->block;
    if (same_name(member, "q"))
        return true;
    if (!block->type) { /* that fault has been reported */
        *signal = (struct signal){.kind = SIGNAL_OPEN};
        return true;
    }
    const int field = field_index_of(block->type, member);
    if (field != NOT_FOUND) {
        *signal = field_signal(block, (unsigned)field);
        return true;
    }

    struct suggestion suggestion = {.typed = member};
    struct word members = word_of("it has q");
    for (unsigned i = 0; i < block->type->field_count; i++) {
        suggestion_offer(&suggestion, block->type->fields[i].name);
        members = word_of("%s, %s", members.text, block->type->fields[i].name);
    }
    if (pin_index_of(block->type, member) != NOT_FOUND)
        suggestion.best = NULL;
    return FAIL_INPUT(error, "B%u (%s) has no value '%s'; %s", block->number, block->type->name,
                      member, suggestion_or(&suggestion, members.text).text);
}

static bool read_upright(const struct program *program, const char *text, struct signal *signal,
                         struct error *error)
{
    if (isdigit((unsigned char)text[0]) || text[0] == '-' || text[0] == '+') {
        int64_t number = 0;
        const bool valid = integer_read(text, INT32_MIN, INT32_MAX, &number, error);
        *signal = (struct signal){.kind = SIGNAL_NUMBER, .number = (int32_t)number};
        return valid;
    }
    struct word owner = word_of("%s", text);
    if (strlen(text) >= sizeof owner.text)
        return FAIL_INPUT(error, "'%.20s...' is too long for a signal; give one name", text);
    char *member = strchr(owner.text, '.');
    if (member)
        *member++ = '\0';
    return read_plain(program, owner.text, signal, error) &&
           (!member || read_member(member, signal, error));
}

bool signal_read(const struct program *program, const char *text, struct signal *signal,
                 struct error *error)
{
    const bool inverts = text[0] == '!';
    text += inverts ? 1 + strspn(text + 1, BLANKS) : 0;
    if (!text[0])
        return FAIL_INPUT(error, "a signal is missing; give one such as I1 or B1");
    if (!read_upright(program, text, signal, error))
        return false;
    if (inverts && !signal_is_bit(signal))
        return FAIL_INPUT(error, "%s is not a bit, so '!' cannot invert it; leave the '!' out",
                          text);
    signal->inverted ^= inverts;
    return true;
}

struct word signal_text(const struct signal *signal)
{
    const char *sign = signal->inverted ? "!" : "";
    switch (signal->kind) {
    case SIGNAL_LOW:
        return word_of("%s", signal->inverted ? "hi" : "lo");
    case SIGNAL_NUMBER:
        return word_of("%d", signal->number);
    case SIGNAL_TERMINAL:
        return word_of("%s%s", sign, terminal_name(signal->area, signal->index).text);
    case SIGNAL_OUTPUT:
        return word_of("%sB%u", sign, signal->block->number);
    case SIGNAL_FIELD:
        return word_of("B%u.%s", signal->block->number, signal_field(signal)->name);
    default:
        return (struct word){""};
    }
}

const char *signal_name(const struct program *program, const struct signal *signal)
{
    if (signal->kind == SIGNAL_OUTPUT && signal->block->name)
        return signal->block->name;
    for (size_t i = 0; i < program->name_count; i++) {
        const struct signal *named = &program->names[i]->signal;
        if (named->kind == signal->kind && named->inverted == signal->inverted &&
            named->area == signal->area && named->block == signal->block &&
            named->index == signal->index && named->number == signal->number)
            return program->names[i]->text;
    }
    return NULL;
}

const struct plc_field *signal_field(const struct signal *signal)
{
    switch (signal->kind) {
    case SIGNAL_NUMBER:
        return &constant_field;
    case SIGNAL_TERMINAL:
        return signal->area->type == PLC_BIT ? &bit_field : &word_field;
    case SIGNAL_FIELD:
        return &signal->block->type->fields[signal->index];
    default:
        return &bit_field;
    }
}

uint8_t signal_time_base(const struct signal *signal)
{
    const struct plc_field *field = signal_field(signal);
    if (field->format != PLC_TIME)
        return PLC_BASE_SECONDS;
    /* An actual value shares the base of its preset. */
    const struct plc_block_type *type = signal->block->type;
    for (unsigned i = 0; i < type->field_count; i++) {
        const struct plc_field *preset = &type->fields[i];
        if (preset->role == PLC_PARAMETER && preset->format == PLC_TIME &&
            preset->companion == field->companion)
            return signal->block->settings[i].value.base;
    }
    return PLC_BASE_SECONDS;
}

const char *line_text(const struct block *block, unsigned field)
{
    return block->settings[field].text ? block->settings[field].text : "";
}
