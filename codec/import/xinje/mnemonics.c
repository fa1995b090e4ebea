#include "codec/import/xinje/mnemonics.h"

#include <string.h>

#include "codec/parser/instructions.h"

#define RELATIONS "<=>"

enum rung_role role_of(const char *text)
{
    const struct word mnemonic = take_word(&text, " ");
    const struct plc_instruction *type = plc_instruction_of(opcode_meant_by(mnemonic.text));
    if (is_label_shaped(mnemonic.text))
        return ROLE_MARK;
    if (type && plc_is_contact(type))
        return ROLE_CONTACT;
    if (is_among(mnemonic.text, "ORB ANB MCS MCR"))
        return ROLE_JOINT;
    return type && type->kind == PLC_FLOW && !is_among(mnemonic.text, "FOR SBLOCK SKIP")
               ? ROLE_MARK
               : ROLE_OUTPUT;
}

bool is_comparison(const char *text)
{
    return strcspn(text, RELATIONS) < strcspn(text, " ") && role_of(text) == ROLE_CONTACT;
}

bool is_load(const char *text)
{
    const struct plc_instruction *type =
        plc_instruction_of(opcode_meant_by(take_word(&text, " ").text));
    return type && type->kind == PLC_LOADS;
}

char *contact_as(const char *text, enum plc_instruction_kind kind)
{
    static const char *const stems[] = {[PLC_LOADS] = "LD", [PLC_ANDS] = "AND", [PLC_ORS] = "OR"};
    const size_t size = strcspn(text, " ");
    const size_t relation = strcspn(text, RELATIONS);
    const unsigned opcode = opcode_meant_by(word_of_span(text, size).text);
    const unsigned written = plc_instruction_of(opcode)->kind;
    struct text contact = {0};
    if (relation < size)
        text_print(&contact, "%.*s%s%s", (int)(relation - strlen(stems[written])), text,
                   stems[kind], text + relation);
    else /* the table has the three kinds of each in a row */
        text_print(&contact, "%s%s", plc_instruction_of(opcode - written + kind)->mnemonic,
                   text + size);
    return text_take(&contact);
}
