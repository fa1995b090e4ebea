#include "codec/import/xinje/lists.h"

#include <string.h>

#include "codec/import/xinje/mnemonics.h"

static void add_line(struct statements *statements,
                     const struct stored_instruction *stored_instruction, const char *place,
                     bool is_first)
{
    const enum rung_role role = role_of(stored_instruction->text);
    const char *fault = NULL;
    if (stored_instruction->is_disabled)
        fault = "it seems to be disabled in the editor, and a list does not show what goes with it";
    else if (is_first && role == ROLE_OUTPUT)
        add_instruction(statements, place, ALWAYS_CLOSED, NULL, NULL);
    else if (is_first && role != ROLE_MARK && !is_load(stored_instruction->text))
        fault = "it has no contact before it";
    add_instruction(statements, place, stored_instruction->text, stored_instruction->remark, fault);
}

void add_list(struct statements *statements, const char *list, struct attachments *attachments,
              const char *within)
{
    bool is_first = true;
    for (unsigned line = 1; *list && !statements_are_full(statements); line++) {
        const size_t size = strcspn(list, "\r\n");
        struct stored_instruction stored_instruction =
            size > 0 ? stored_instruction_of(attachments, list, size)
                     : (struct stored_instruction){0};
        if (stored_instruction.text && stored_instruction.text[0]) {
            add_line(statements, &stored_instruction, word_of("%sline %u", within, line).text,
                     is_first);
            is_first = false;
        } else if (stored_instruction.remark) {
            add_note(statements, STATEMENT_COMMENT, "%s", stored_instruction.remark);
        }
        stored_instruction_free(&stored_instruction);
        list += size + (list[size] == '\r' && list[size + 1] == '\n' ? 2 : list[size] ? 1 : 0);
    }
}
