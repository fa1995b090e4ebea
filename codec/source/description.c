#include "codec/source/description.h"

#include <string.h>

#include "model/program/names.h"
#include "model/program/signal.h"
#include "model/support/memory.h"

#define COMMENT_MARKS ";#"

/* Adds the words of the comment that fills `span`, if one does. */
static void add_comment(struct text *words, const struct document *document, struct span span)
{
    char *comment = copy_span(document->text.data + span.start, span.end - span.start);
    const char *rest = comment + strspn(comment, BLANKS COMMENT_MARKS);
    while (*rest) {
        const size_t size = strcspn(rest, BLANKS);
        text_print(words, "%s%.*s", words->size > 0 ? " " : "", (int)size, rest);
        rest += size + strspn(rest + size, BLANKS);
    }
    free(comment);
}

/* The line before the one that starts at `start`, which is not 0. */
static struct span line_above(const char *text, size_t start)
{
    const bool ends_in_two = start > 1 && text[start - 2] == '\r' && text[start - 1] == '\n';
    const size_t end = start - (ends_in_two ? 2 : 1);
    for (start = end; start > 0 && !strchr("\r\n", text[start - 1]);)
        start--;
    return (struct span){start, end};
}

static void add_comment_above(struct text *words, const struct document *document, size_t start)
{
    const char *text = document->text.data;
    struct span *lines = NULL;
    size_t count = 0;
    while (start > 0) {
        const struct span line = line_above(text, start);
        if (!strchr(COMMENT_MARKS, text[line.start + strspn(text + line.start, BLANKS)]))
            break;
        APPEND(lines, count, line);
        start = line.start;
    }
    while (count-- > 0)
        add_comment(words, document, lines[count]);
    free(lines);
}

char *description_of(const struct source *source, const struct signal *signal)
{
    const struct document *document = &source->document;
    const char *text = signal_name(&source->program, signal);
    const struct name *name = text ? name_find(&source->program, NULL, text) : NULL;
    struct text words = {0};
    for (size_t i = 0; i < document->section_count; i++) {
        const struct section *section = &document->sections[i];
        if (signal->block && section->line == signal->block->line)
            add_comment_above(&words, document, section->header.start);
        for (size_t j = 0; name && j < section->entry_count; j++) {
            const struct entry *entry = &section->entries[j];
            if (entry->line == name->line)
                add_comment(&words, document,
                            (struct span){entry->value_span.end, entry->whole.end});
        }
    }
    return text_take(&words);
}
