/* The section [variables], and the wires onto the variable memory. */
#include <inttypes.h>
#include <string.h>

#include "codec/parser/parser.h"
#include "model/program/variables.h"
#include "model/support/memory.h"
#include "model/values/duration.h"

static bool read_unit(const struct plc_field *field, const char *text, struct wire *tie,
                      struct error *error)
{
    const uint64_t step_us = (uint64_t)field_unit_ms(field) * US_PER_MS;
    struct duration unit;
    struct error ignored;
    if (step_us == 0)
        return FAIL_INPUT(error, "%s is no time, so it needs no unit; leave '%.20s' out",
                          signal_text(&tie->source).text, text);
    if (!(duration_of_unit(text, &unit) || duration_read(text, &unit, &ignored)) || unit.us == 0 ||
        unit.us % step_us != 0 || unit.us > (uint64_t)PLC_DAY * US_PER_SECOND)
        return FAIL_INPUT(error, "'%.20s' is no unit for %s; write %ss, m or h", text,
                          signal_text(&tie->source).text,
                          step_us < US_PER_SECOND ? "ms, 10ms, " : "");
    tie->unit_ms = (uint32_t)(unit.us / US_PER_MS);
    return true;
}

static bool read_source(const struct program *program, const char *text, struct wire *tie,
                        struct error *error)
{
    const struct word name = take_word(&text, BLANKS);
    if (!signal_read(program, name.text, &tie->source, error))
        return false;
    if (tie->source.kind == SIGNAL_OPEN) /* it names something whose own fault has been reported */
        return true;
    if (!tie->source.block || tie->source.inverted)
        return FAIL_INPUT(
            error, "%s is not a block's value; give one such as B1.t, or wire it in [outputs]",
            name.text);
    tie->source = signal_resolved(&tie->source);
    const struct plc_field *field = signal_field(&tie->source);
    for (unsigned part = 0; field->format == PLC_CAM && tie_part_name(part); part++) {
        if (same_name(text, tie_part_name(part)))
            tie->part = (enum tie_part)part;
    }
    return check_tie(tie, error) &&
           (!*text || tie->part != TIE_WHOLE || read_unit(field, text, tie, error));
}

/* One write could give it two values. */
static bool is_only_tie(const struct program *program, const struct wire *tie, struct error *error)
{
    for (size_t i = 0; wire_is_two_way(tie) && i < program->wire_count; i++) {
        const struct wire *other = &program->wires[i];
        if (other->is_tie && other->part == tie->part &&
            signals_are_same(&other->source, &tie->source))
            return FAIL_INPUT(error, "%s is also tied on line %u; remove one of them",
                              signal_text(&tie->source).text, other->line);
    }
    return true;
}

/* A master would read another value than the block has. */
static void check_fit(const struct wire *tie, struct findings *findings)
{
    if (!wire_is_two_way(tie) || tie->part != TIE_WHOLE)
        return;
    const struct plc_field *field = signal_field(&tie->source);
    const struct value value = tie->source.block->settings[tie->source.index].value;
    const int64_t unit = tie_step(tie);
    if (!plc_field_allows(signal_field(&tie->target), value.number / unit))
        add_warning(findings, tie->line,
                    "%s cannot hold %" PRId64 ", which %s comes to; use a wider variable%s",
                    signal_text(&tie->target).text, value.number / unit,
                    signal_text(&tie->source).text,
                    field_unit_ms(field) > 0 ? ", or give a larger unit" : "");
    else if (value.number % unit != 0)
        add_warning(findings, tie->line,
                    "%s counts in steps of %s, so it shows %s rounded down; give a smaller unit",
                    signal_text(&tie->target).text,
                    value_text(field, value_of(unit, PLC_BASE_HOURS)).text,
                    value_text(field, value).text);
}

static bool read_tie(const struct parser *parser, const struct entry *entry, struct error *error)
{
    struct program *program = parser->program;
    struct wire tie = {.line = entry->line, .is_tie = true};
    if (!signal_read(program, entry->key, &tie.target, error))
        return false;
    if (tie.target.kind == SIGNAL_OPEN)
        return true;
    if (!signal_is_variable(&tie.target) || tie.target.inverted)
        return FAIL_INPUT(
            error, "%s is not in the variable memory; write it as in 'VW0 = B3.count'", entry->key);
    if (!read_source(program, entry->value, &tie, error) || !is_only_tie(program, &tie, error))
        return FAIL_ABOUT(error, entry->key);
    check_fit(&tie, parser->findings);
    APPEND(program->wires, program->wire_count, tie);
    return true;
}

void read_variables(const struct parser *parser, const struct section *section)
{
    struct error error;
    if (section->name && variable_memory_size(parser->program->model) == 0) {
        add_fault(parser->findings, section->line,
                  "only logo has a variable memory; wire the value to a flag in [outputs]");
        return;
    }
    for (size_t i = 0; i < section->entry_count && !findings_are_full(parser->findings); i++) {
        if (!read_tie(parser, &section->entries[i], &error))
            add_value_fault(&section->entries[i], &error, parser->findings);
    }
}

void check_variable_wires(const struct parser *parser)
{
    const struct program *program = parser->program;
    /* For each bit, the wire that has it, plus 1. */
    size_t *owners = allocate((size_t)8 * variable_memory_size(program->model), sizeof *owners);
    for (size_t i = 0; i < program->wire_count; i++) {
        const struct wire *wire = &program->wires[i];
        const struct wire *rival = NULL;
        if (!signal_is_variable(&wire->target))
            continue;
        const struct plc_bits bits = plc_packed_bits(variable_place(&wire->target));
        for (uint32_t bit = bits.first; bit < bits.first + bits.count; bit++) {
            rival = owners[bit] > 0 ? &program->wires[owners[bit] - 1] : rival;
            owners[bit] = i + 1;
        }
        if (!rival)
            continue;
        const struct wire *earlier = rival->line < wire->line ? rival : wire;
        const struct wire *later = earlier == rival ? wire : rival;
        add_fault(parser->findings, later->line,
                  "%s overlaps %s, which is %s on line %u; move one of them to free bytes",
                  signal_text(&later->target).text, signal_text(&earlier->target).text,
                  earlier->is_tie ? "tied" : "driven", earlier->line);
    }
    free(owners);
}
