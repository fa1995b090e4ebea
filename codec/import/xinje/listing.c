#include "codec/import/xinje/listing.h"

#include <ctype.h>
#include <string.h>

#include "codec/import/xinje/mnemonics.h"
#include "codec/parser/instructions.h"
#include "codec/text/document.h"
#include "model/support/memory.h"

struct listing_writer {
    struct translation *out;
    const struct surroundings *surroundings;
    struct program program; /* without names, so that operands read as the editor means them */
    unsigned depth;         /* of MCS and SBLOCK */
    bool is_after_rung;
    bool has_told_index;
};

static void write_note(struct translation *out, const struct statement *note)
{
    if (note->kind == STATEMENT_COMMENT)
        write_comment(out, note->text);
    else if (note->kind == STATEMENT_SKETCH)
        write_line(out, "; %s", note->text);
    else if (note->kind == STATEMENT_INFERENCE)
        write_inference(out, "%s", note->text);
    else
        write_untranslated(out, "%s", note->text);
}

void write_notes(struct translation *out, const struct statements *notes)
{
    for (size_t i = 0; i < notes->count; i++)
        write_note(out, &notes->items[i]);
}

static bool check_overrun(struct listing_writer *writer, const struct instruction *instruction,
                          const char *place, struct error *error)
{
    bool is_certain = false;
    const struct word first = overrun_of(writer->surroundings->xc, instruction, &is_certain);
    if (is_certain)
        return FAIL_INPUT(error, "it reaches the XC's %s, which is H%s here", first.text,
                          first.text);
    if (first.text[0] && !writer->has_told_index)
        write_inference(writer->out,
                        "%s and maybe others: an index or a count is taken not to lead from the "
                        "XC's plain devices into its retentive ones, such as %s",
                        place, first.text);
    writer->has_told_index |= first.text[0] != '\0';
    return true;
}

/* Any unknown name with a word and a bit would pass as the call of a C function. */
static bool check_text(struct listing_writer *writer, const struct statement *statement,
                       const char *text, struct error *error)
{
    const struct word mnemonic = mnemonic_in(statement);
    const bool is_function = has_function(writer->surroundings->functions, mnemonic.text);
    const bool is_known = opcode_meant_by(mnemonic.text) != 0 || refusal_of(mnemonic.text) ||
                          is_label_shaped(mnemonic.text);
    if (statement->fault)
        return FAIL_INPUT(error, "%s", statement->fault);
    if (is_function && is_known)
        return FAIL_INPUT(error, "both an instruction and a C function block have this name");
    if (!is_function && !is_known && text == statement->text)
        return FAIL_INPUT(error, "plcterm has no such instruction");
    struct instruction instruction = {.text = (char *)text};
    const bool is_valid =
        instruction_read(&writer->program, &instruction, error) &&
        (!writer->surroundings->xc || check_overrun(writer, &instruction, statement->place, error));
    free(instruction.operands);
    return is_valid;
}

/* The reader's message may start with the instruction, which the line has already. */
static const char *reason_in(const char *message, const char *text)
{
    const char *colon = strstr(message, ": ");
    return colon && strncmp(message, text, (size_t)(colon - message)) == 0 ? colon + 2 : message;
}

/* A listing takes a first word in capitals for an instruction, and keeps its place in the rung. */
static void write_fault(const struct listing_writer *writer, const struct statement *statement,
                        const char *reason, const char *remark)
{
    struct word mnemonic = mnemonic_in(statement);
    const char *operands = statement->text + strcspn(statement->text, " ");
    for (char *at = mnemonic.text; *at; at++)
        *at = (char)toupper((unsigned char)*at);
    write_untranslated(writer->out, "%s%s%s ; %s: %s%s%s%s",
                       is_label_shaped(mnemonic.text) ? "the label " : "", mnemonic.text, operands,
                       statement->place, reason, remark[0] ? " (" : "", remark,
                       remark[0] ? ")" : "");
}

static void write_sound(const struct listing_writer *writer, const char *text, const char *remark)
{
    struct text line = {0};
    const struct word mnemonic = take_word(&text, " ");
    const bool has_title = same_name(mnemonic.text, "SBLOCK") && !strpbrk(remark, ";/") &&
                           strlen(remark) < sizeof(struct word);
    text_print(&line, "%-*s", *text ? 4 : 0, mnemonic.text);
    while (*text) {
        const struct word operand = take_word(&text, " ");
        const char *name = name_for_operand(writer->surroundings->comments, operand.text);
        text_print(&line, " %s", name ? name : operand.text);
    }
    write_line(writer->out, "%s%s%s", line.data, !remark[0] ? "" : has_title ? " " : " ; ", remark);
    text_free(&line);
}

static void write_instruction(struct listing_writer *writer, const struct statement *statement)
{
    const char *operands = statement->text;
    const bool is_long_reset = same_name(take_word(&operands, " ").text, "DRST");
    const struct word reset = word_of("DMOV K0 %s", operands);
    const char *text = is_long_reset ? reset.text : statement->text;
    char *remark = one_line_copy(statement->remark ? statement->remark : "");
    struct error error;
    const bool is_valid = check_text(writer, statement, text, &error);
    if (is_valid && is_long_reset)
        write_inference(writer->out, "%s: DRST is not in the manual, and is taken to clear 32 bits",
                        statement->place);
    if (is_valid)
        write_sound(writer, text, remark);
    else
        write_fault(writer, statement, reason_in(error.message, text), remark);
    free(remark);
}

/* A blank line goes before each rung on the rail, and above what is said of it. */
static void keep_rungs_apart(struct listing_writer *writer, const struct statement *statement)
{
    const struct word mnemonic = mnemonic_in(statement);
    const bool is_note = statement->kind != STATEMENT_INSTRUCTION;
    const enum rung_role role = role_of(mnemonic.text);
    const bool closes = is_among(mnemonic.text, "GROUPE STLE SBLOCKE NEXT SRET IRET");
    if (writer->is_after_rung && writer->depth == 0 &&
        (is_note || is_load(mnemonic.text) || (role == ROLE_MARK && !closes)))
        write_break(writer->out);
    if (is_among(mnemonic.text, "MCS SBLOCK"))
        writer->depth++;
    else if (is_among(mnemonic.text, "MCR SBLOCKE") && writer->depth > 0)
        writer->depth--;
    writer->is_after_rung =
        is_note ? false : role == ROLE_OUTPUT || closes || is_among(mnemonic.text, "MCR FEND END");
}

void write_listing(struct translation *out, const struct statements *statements,
                   const struct surroundings *surroundings)
{
    struct listing_writer writer = {
        out, surroundings, .program = {.dialect = &xinje_dialect, .model = surroundings->model}};
    bool has_instruction = false;
    write_break(out);
    write_line(out, "[" LISTING_SECTION "]");
    for (size_t i = 0; i < statements->count; i++) {
        const struct statement *statement = &statements->items[i];
        const bool ends_sketch =
            i > 0 && statement[-1].kind == STATEMENT_SKETCH && statement->kind != STATEMENT_SKETCH;
        if (ends_sketch)
            write_break(out);
        keep_rungs_apart(&writer, statement);
        if (statement->kind == STATEMENT_INSTRUCTION)
            write_instruction(&writer, statement);
        else
            write_note(out, statement);
        has_instruction |= statement->kind == STATEMENT_INSTRUCTION;
    }
    if (!has_instruction)
        write_inference(out, "the ladder has no instruction, so it does nothing");
}
