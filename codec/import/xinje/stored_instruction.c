#include "codec/import/xinje/stored_instruction.h"

#include <limits.h>
#include <string.h>

#include "codec/import/writer/translation.h"
#include "codec/parser/instructions.h"
#include "model/support/memory.h"

static int by_number(const void *left, const void *right)
{
    return COMPARE(((const struct attachment *)left)->number,
                   ((const struct attachment *)right)->number);
}

struct attachments attachments_of(const struct xml *nodes)
{
    struct attachments attachments = {0};
    for (const struct xml *info = xml_first(nodes, "LadNodesInstExInfoArr"); info;
         info = info->next) {
        struct attachment attachment = {.comment = xml_text(info, "Comment"),
                                        .is_disabled = xml_is_true(info, "IsIgnore")};
        if (!xml_integer(info, "InstNumber", 0, LONG_MAX, &attachment.number))
            attachment.number = -1;
        APPEND(attachments.items, attachments.count, attachment);
    }
    sort(attachments.items, attachments.count, sizeof *attachments.items, by_number);
    return attachments;
}

static void attach(struct stored_instruction *stored_instruction, struct attachments *attachments,
                   const char *digits)
{
    const struct attachment key = {.number = strtol(digits, NULL, 10)};
    struct attachment *attachment =
        attachments->count > 0
            ? bsearch(&key, attachments->items, attachments->count, sizeof key, by_number)
            : NULL;
    if (!attachment)
        return;
    /* Only once, since any number of instructions could name one long comment. */
    stored_instruction->remark = attachment->is_used ? NULL : copy_string(attachment->comment);
    stored_instruction->is_disabled = attachment->is_disabled;
    attachment->is_used = true;
}

struct stored_instruction stored_instruction_of(struct attachments *attachments, const char *raw,
                                                size_t size)
{
    struct stored_instruction stored_instruction = {0};
    char *line = copy_span(raw, size);
    char *end = line + strspn(line, BLANKS);
    const char *start = end;
    while (*end && *end != ';' && (end[0] != '/' || end[1] != '/'))
        end++;
    const char *remark = end + strspn(end, ";/");
    const size_t digits = *end == ';' && end > start ? strspn(end + 1, DIGITS) : 0;
    if (digits > 0 && !end[1 + digits + strspn(end + 1 + digits, BLANKS)])
        attach(&stored_instruction, attachments, end + 1);
    else if (*remark)
        stored_instruction.remark = copy_string(remark);
    *end = '\0';
    char *plain = one_line_copy(start);
    stored_instruction.text = tidy_listing_line(plain);
    /* What the listing's reader would pass over as markup must not vanish. */
    if (!stored_instruction.text[0]) {
        free(stored_instruction.text);
        stored_instruction.text = copy_string(plain);
    }
    free(plain);
    free(line);
    return stored_instruction;
}

void stored_instruction_free(struct stored_instruction *stored_instruction)
{
    free(stored_instruction->text);
    free(stored_instruction->remark);
    *stored_instruction = (struct stored_instruction){0};
}
