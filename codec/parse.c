#include "codec/parse.h"

#include "codec/parse_block.h"
#include "model/checks.h"
#include "model/signal.h"
#include "model/support/memory.h"
#include "model/support/suggest.h"
#include "target_runtime/image/image.h"

enum {
    PROGRAM,
    NAMES,
    OUTPUTS,
    FIXED_SECTION_COUNT
};
static const char *const fixed_sections[FIXED_SECTION_COUNT] = {"program", "names", "outputs"};

struct parser {
    struct program *program;
    struct findings *findings;
    struct section fixed[FIXED_SECTION_COUNT]; /* empty where the file has none */
    const struct section **by_number;          /* of each block */
};

static void report_unknown_section(const struct parser *parser, const struct section *section)
{
    struct suggestion suggestion = {.typed = section->name};
    for (size_t i = 0; i < FIXED_SECTION_COUNT; i++)
        suggestion_offer(&suggestion, fixed_sections[i]);
    add_fault(parser->findings, section->line, "no section [%s]; %s", section->name,
              suggestion_or(&suggestion,
                            "there are [program], [names], [outputs], and [B1] and up for blocks")
                  .text);
}

static void file_section(struct parser *parser, const struct section *section)
{
    size_t kind = 0;
    while (kind < FIXED_SECTION_COUNT && !same_name(section->name, fixed_sections[kind]))
        kind++;
    unsigned long number = 0;
    const struct section *earlier = NULL;
    if (kind < FIXED_SECTION_COUNT) {
        if (parser->fixed[kind].name)
            earlier = &parser->fixed[kind];
        else
            parser->fixed[kind] = *section;
    } else if (!block_number_read(section->name, &number)) {
        report_unknown_section(parser, section);
    } else if (number > BLOCK_NUMBER_MAX) {
        add_fault(parser->findings, section->line, "block numbers end at B%u; renumber [%s]",
                  BLOCK_NUMBER_MAX, section->name);
    } else if (parser->by_number[number]) {
        earlier = parser->by_number[number];
    } else {
        parser->by_number[number] = section;
        parser->program->block_count++;
    }
    if (earlier)
        add_fault(parser->findings, section->line, "[%s] also starts on line %u; %s", section->name,
                  earlier->line,
                  kind < FIXED_SECTION_COUNT ? "join the two" : "renumber one of them");
}

static bool read_program_entry(struct program *program, const struct entry *entry,
                               struct error *error)
{
    static const char *const keys[] = {"name", "dialect", "format"};
    int64_t format = 0;
    if (same_name(entry->key, "name")) {
        free(program->title);
        program->title = copy_string(entry->value);
        return is_printable(entry->value) ||
               FAIL_INPUT(error, "the name holds a tab or a control character; remove it");
    }
    if (same_name(entry->key, "dialect"))
        return dialect_find(entry->value, &program->dialect, error);
    if (same_name(entry->key, "format"))
        return integer_read(entry->value, 1, INT32_MAX, &format, error) &&
               (format <= PROGRAM_FORMAT ||
                FAIL_INPUT(error, "format %s is newer than this plcterm; update it", entry->value));

    struct suggestion suggestion = {.typed = entry->key};
    for (size_t i = 0; i < PLC_COUNT(keys); i++)
        suggestion_offer(&suggestion, keys[i]);
    return FAIL_INPUT(error, "no key '%s' in [program]; %s", entry->key,
                      suggestion_or(&suggestion, "it has name, dialect and format").text);
}

static void read_program_section(const struct parser *parser)
{
    const struct section *section = &parser->fixed[PROGRAM];
    for (size_t i = 0; i < section->entry_count && !findings_are_full(parser->findings); i++) {
        const struct entry *entry = &section->entries[i];
        struct error error;
        if (!is_repeated(section, entry, parser->findings) &&
            !read_program_entry(parser->program, entry, &error))
            add_value_fault(entry, &error, parser->findings);
    }
}

static void declare_blocks(const struct parser *parser)
{
    struct program *program = parser->program;
    struct block *block = program->blocks = allocate(program->block_count, sizeof *block);
    for (unsigned number = 0; number <= BLOCK_NUMBER_MAX; number++) {
        const struct section *section = parser->by_number[number];
        if (!section)
            continue;
        if (number < program->dialect->first_block)
            add_fault(parser->findings, section->line,
                      "%s numbers its blocks from B%u; renumber this one", program->dialect->name,
                      program->dialect->first_block);
        *block = (struct block){.number = (uint16_t)number, .line = section->line};
        parse_block_head(section, block++, program, parser->findings);
    }
}

static void read_names(const struct parser *parser)
{
    const struct section *section = &parser->fixed[NAMES];
    for (size_t i = 0; i < section->entry_count && !findings_are_full(parser->findings); i++) {
        const struct entry *entry = &section->entries[i];
        struct signal signal;
        struct error error;
        struct error name_error;
        const bool valid = signal_read(parser->program, entry->value, &signal, &error);
        /* Even then the name exists, or each use of it would be a second fault. */
        if (!valid)
            signal = (struct signal){.kind = SIGNAL_OPEN};
        if (!program_add_name(parser->program, entry->key, entry->line, signal, &name_error))
            add_fault(parser->findings, entry->line, "%s", name_error.message);
        else if (!valid)
            add_value_fault(entry, &error, parser->findings);
    }
}

static bool read_wire(const struct program *program, const struct entry *entry, struct wire *wire,
                      struct error *error)
{
    const struct signal *target = &wire->target;
    if (!signal_read(program, entry->key, &wire->target, error))
        return false;
    if (target->kind == SIGNAL_OPEN)
        return true;
    if (target->kind != SIGNAL_TERMINAL ||
        !(plc_role_is_output(target->area->role) || target->area->role == PLC_AREA_FLAGS))
        return FAIL_INPUT(
            error,
            "%s is not an output or a flag, so it cannot be driven; write it as in 'Q1 = B1'",
            entry->key);
    if (target->inverted)
        return FAIL_INPUT(
            error, "an output cannot be inverted; put the '!' before its source, as in 'Q1 = !B1'");
    return parse_source(program, entry->value, signal_is_bit(target), &wire->source, error) ||
           FAIL_ABOUT(error, entry->key);
}

static int by_target_and_line(const void *left, const void *right)
{
    const int order = wire_compare(left, right);
    return order != 0
               ? order
               : COMPARE(((const struct wire *)left)->line, ((const struct wire *)right)->line);
}

static void read_outputs(const struct parser *parser)
{
    const struct section *section = &parser->fixed[OUTPUTS];
    struct program *program = parser->program;
    for (size_t i = 0; i < section->entry_count && !findings_are_full(parser->findings); i++) {
        struct wire wire = {.line = section->entries[i].line};
        struct error error;
        if (!read_wire(program, &section->entries[i], &wire, &error))
            add_value_fault(&section->entries[i], &error, parser->findings);
        else if (wire.target.kind != SIGNAL_OPEN)
            APPEND(program->wires, program->wire_count, wire);
    }
    sort(program->wires, program->wire_count, sizeof *program->wires, by_target_and_line);
    for (size_t i = 1; i < program->wire_count; i++) {
        const struct wire *wire = &program->wires[i];
        if (wire_compare(wire - 1, wire) == 0)
            add_fault(parser->findings, wire->line,
                      "%s is also driven on line %u; join the two sources with an 'or' block",
                      signal_text(&wire->target).text, wire[-1].line);
    }
}

void parse_program(const struct document *document, struct program *program,
                   struct findings *findings)
{
    *program = (struct program){.title = copy_string(""), .dialect = DEFAULT_DIALECT};
    struct parser parser = {
        .program = program,
        .findings = findings,
        .by_number = allocate(BLOCK_NUMBER_MAX + 1, sizeof(const struct section *)),
    };
    /* An emptied file must not pass as a program that would replace a machine's. */
    if (document->section_count == 0 && findings->fault_count == 0)
        add_fault(findings, 1,
                  "the file holds no program; start with a section such as [B1] or [outputs]");
    for (size_t i = 0; i < document->section_count; i++)
        file_section(&parser, &document->sections[i]);

    read_program_section(&parser);
    declare_blocks(&parser);
    read_names(&parser);
    for (size_t i = 0; i < program->block_count; i++)
        parse_block_body(parser.by_number[program->blocks[i].number], &program->blocks[i], program,
                         findings);
    read_outputs(&parser);
    check_program(program, findings);
    free(parser.by_number);
}
