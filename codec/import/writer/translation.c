#include "codec/import/writer/translation.h"

#include <string.h>

#include "codec/text/document.h"
#include "codec/text/file.h"
#include "codec/text/patch.h"
#include "model/support/memory.h"
#include "model/support/typography.h"
#include "target_runtime/base/utf8.h"

#define PAGE_COLUMNS 100U
#define COMMENT_MARK "; "

/* With a blank for each control character. */
static char *safe_copy(const char *text)
{
    struct text copy = {0};
    for (struct plc_reader rest = reader_of_string(text); rest.left > 0; rest.failed = false) {
        const uint32_t character = plc_read_utf8(&rest);
        text_add_character(&copy, plc_is_control(character) ? ' ' : character);
    }
    return text_take(&copy);
}

char *one_line_copy(const char *text)
{
    char *safe = safe_copy(text);
    char *line = normalized_copy(safe, strlen(safe));
    char *end = line;
    for (const char *at = line + strspn(line, " "); *at; at++) {
        if (*at != ' ' || (at[1] != ' ' && at[1] != '\0'))
            *end++ = *at;
    }
    *end = '\0';
    free(safe);
    return line;
}

void write_line(struct translation *out, const char *format, ...)
{
    /* One text of a project can be named from any number of places. The caller refuses the file. */
    if (out->text.size > FILE_SIZE_MAX)
        return;
    struct text line = {0};
    va_list values;
    va_start(values, format);
    text_vprint(&line, format, values);
    va_end(values);
    char *safe = safe_copy(text_string(&line));
    text_print(&out->text, "%s\n", safe);
    out->line_count++;
    free(safe);
    text_free(&line);
}

void write_break(struct translation *out)
{
    if (out->text.size > 1 && out->text.data[out->text.size - 2] != '\n')
        write_line(out, "%s", "");
}

static bool needs_quotes(const char *value)
{
    const size_t size = strlen(value);
    return size == 0 || strchr(value, ';') || strstr(value, " #") || quote_size(value, '"') > 0 ||
           value[0] == ' ' || value[size - 1] == ' ';
}

void write_entry(struct translation *out, const char *key, const char *value, const char *comment)
{
    char *safe = safe_copy(value);
    char *plain = normalized_copy(safe, strlen(safe));
    char *spelled = needs_quotes(plain) ? quoted_copy(plain) : copy_string(plain);
    char *note = one_line_copy(comment ? comment : "");
    write_line(out, "%s = %s%s%s", key, spelled, note[0] ? " " COMMENT_MARK : "", note);
    free(note);
    free(spelled);
    free(plain);
    free(safe);
}

/* `line` has single blanks, and none at its ends. */
static void write_folded(struct translation *out, const char *line)
{
    const size_t room = PAGE_COLUMNS - strlen(COMMENT_MARK);
    while (*line) {
        size_t size = strcspn(line, " ");
        while (line[size] && size + 1 + strcspn(line + size + 1, " ") <= room)
            size += 1 + strcspn(line + size + 1, " ");
        write_line(out, COMMENT_MARK "%.*s", (int)size, line);
        line += size + (line[size] ? 1 : 0);
    }
}

void write_comment(struct translation *out, const char *text)
{
    while (text && *text && out->text.size <= FILE_SIZE_MAX) {
        const size_t size = strcspn(text, "\r\n");
        char *raw = copy_span(text, size);
        char *line = one_line_copy(raw);
        write_folded(out, line);
        free(line);
        free(raw);
        text += size + strspn(text + size, "\r\n");
    }
}

PRINTF_LIKE(1, 0) static char *one_line_of(const char *format, va_list values)
{
    struct text printed = {0};
    text_vprint(&printed, format, values);
    char *line = one_line_copy(text_string(&printed));
    text_free(&printed);
    return line;
}

void write_untranslated(struct translation *out, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *line = one_line_of(format, values);
    va_end(values);
    write_line(out, UNTRANSLATED_MARK " %s", line);
    free(line);
}

void write_inference(struct translation *out, const char *format, ...)
{
    if (out->text.size > FILE_SIZE_MAX)
        return;
    struct text comment = {0};
    va_list values;
    va_start(values, format);
    char *line = one_line_of(format, values);
    va_end(values);
    text_print(&comment, "To verify: %s", line);
    write_folded(out, comment.data);
    add_warning(&out->inferences, out->line_count + 1, "%s", line);
    text_free(&comment);
    free(line);
}

void translation_free(struct translation *translation)
{
    text_free(&translation->text);
    findings_free(&translation->inferences);
    translation->line_count = 0;
}
