#include "codec/text/patch.h"

#include <string.h>

#include "model/support/memory.h"
#include "model/support/typography.h"

struct splice {
    struct span old;
    size_t order;
    char *text;
};

const char *line_end_at(const char *text, size_t end)
{
    const char *at = text[end] ? text + end : text + strcspn(text, "\r\n");
    if (at[0] != '\r')
        return "\n";
    return at[1] == '\n' ? "\r\n" : "\r";
}

void patch_set(struct patch *patch, const struct section *section, const char *key,
               const char *value)
{
    const char *text = text_string(&patch->document->text);
    const struct entry *entry = section_entry(section, key);
    struct text inserted = {0};
    struct span old;
    if (entry) {
        old = entry->value_span;
        /* In "key = ; note", the comment needs its blank back. */
        text_print(&inserted, "%s%s", value,
                   old.start == old.end && text[old.end] == ';' ? " " : "");
    } else {
        const struct span last = section->entry_count > 0
                                     ? section->entries[section->entry_count - 1].whole
                                     : section->header;
        const char *indent = text + last.start;
        old = (struct span){last.end, last.end};
        text_print(&inserted, "%s%.*s%s = %s", line_end_at(text, last.end),
                   (int)strspn(indent, BLANKS), indent, key, value);
    }
    /* An empty last value and a new key meet at one offset, and the value must come first. */
    const struct splice splice = {old, entry ? 0 : patch->count + 1, text_take(&inserted)};
    APPEND(patch->splices, patch->count, splice);
}

char *quoted_copy(const char *value)
{
    struct text quoted = {0};
    text_print(&quoted, "\"");
    for (; *value; value++)
        text_print(&quoted, "%s%c", *value == '"' || *value == '\\' ? "\\" : "", *value);
    text_print(&quoted, "\"");
    return text_take(&quoted);
}

void patch_set_quoted(struct patch *patch, const struct section *section, const char *key,
                      const char *value)
{
    char *quoted = quoted_copy(value);
    patch_set(patch, section, key, quoted);
    free(quoted);
}

void patch_set_part(struct patch *patch, const struct entry *entry, size_t start, size_t size,
                    const char *part)
{
    const size_t origin = entry->value_span.start;
    const char *raw = patch->document->text.data + origin;
    char *plain = normalized_copy(raw, entry->value_span.end - origin);
    start += entry->is_quoted ? quote_size(plain, '"') : 0;
    free(plain);
    patch_replace(
        patch,
        (struct span){origin + raw_size_of(raw, start), origin + raw_size_of(raw, start + size)},
        part);
}

void patch_replace(struct patch *patch, struct span old, const char *text)
{
    APPEND(patch->splices, patch->count, (struct splice){old, 0, copy_string(text)});
}

void patch_append(struct patch *patch, size_t at, const char *text)
{
    const struct splice splice = {{at, at}, patch->count + 1, copy_string(text)};
    APPEND(patch->splices, patch->count, splice);
}

void patch_remove_line(struct patch *patch, struct span line)
{
    const char *text = text_string(&patch->document->text);
    line.end += text[line.end] ? strlen(line_end_at(text, line.end)) : 0;
    patch_replace(patch, line, "");
}

void patch_add_section(struct patch *patch, const char *name, const char *key, const char *value)
{
    const struct text *old = &patch->document->text;
    const char *end = line_end_at(text_string(old), old->size);
    const bool lacks_end = old->size > 0 && !strchr("\r\n", old->data[old->size - 1]);
    struct text lines = {0};
    text_print(&lines, "%s%s[%s]%s", lacks_end ? end : "", end, name, end);
    if (key)
        text_print(&lines, "%s = %s%s", key, value, end);
    patch_replace(patch, (struct span){old->size, old->size}, lines.data);
    text_free(&lines);
}

static int by_place(const void *left, const void *right)
{
    const struct splice *a = left;
    const struct splice *b = right;
    return a->old.start != b->old.start ? COMPARE(a->old.start, b->old.start)
                                        : COMPARE(a->order, b->order);
}

struct text patch_finish(struct patch *patch)
{
    const struct text *old = &patch->document->text;
    struct text changed = {0};
    size_t copied = 0;
    sort(patch->splices, patch->count, sizeof *patch->splices, by_place);
    for (size_t i = 0; i < patch->count; i++) {
        const struct splice *splice = &patch->splices[i];
        text_add(&changed, text_string(old) + copied, splice->old.start - copied);
        text_print(&changed, "%s", splice->text);
        copied = splice->old.end;
        free(splice->text);
    }
    text_add(&changed, text_string(old) + copied, old->size - copied);

    const struct text bytes = encode_text(
        &changed, patch->document->encoding.mark ? &patch->document->encoding : &plain_utf8);
    text_free(&changed);
    free(patch->splices);
    *patch = (struct patch){0};
    return bytes;
}
