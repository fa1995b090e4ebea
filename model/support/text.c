#include "model/support/text.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "model/support/memory.h"
#include "target_runtime/base/utf8.h"

#define CUT_MARK "..."

static char *room_for(struct text *text, size_t size)
{
    if (!text->data || text->size + size >= text->capacity) {
        text->capacity = 2 * text->size + size + 32;
        text->data = reallocate(text->data, text->capacity);
    }
    char *const start = text->data + text->size;
    text->size += size;
    text->data[text->size] = '\0';
    return start;
}

void text_add(struct text *text, const void *bytes, size_t size)
{
    char *const start = room_for(text, size);
    if (size > 0)
        memcpy(start, bytes, size);
}

void text_add_character(struct text *text, uint32_t character)
{
    uint8_t bytes[4];
    struct plc_writer writer = plc_writer_of(bytes, sizeof bytes);
    plc_write_utf8(&writer, character);
    text_add(text, bytes, writer.size);
}

void text_vprint(struct text *text, const char *format, va_list values)
{
    char *printed = NULL;
    const int size = vasprintf(&printed, format, values);
    if (size < 0)
        abort();
    text_add(text, printed, (size_t)size);
    free(printed);
}

void text_print(struct text *text, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    text_vprint(text, format, values);
    va_end(values);
}

void text_list(struct text *list, const char *item)
{
    text_print(list, "%s%s", list->size > 0 ? ", " : "", item);
}

void text_free(struct text *text)
{
    free(text->data);
    *text = (struct text){0};
}

char *text_take(struct text *text)
{
    char *const string = text->data ? text->data : copy_string("");
    *text = (struct text){0};
    return string;
}

bool text_equal(const struct text *a, const struct text *b)
{
    return a->size == b->size && memcmp(text_string(a), text_string(b), a->size) == 0;
}

struct word word_of(const char *format, ...)
{
    struct word word;
    va_list values;
    va_start(values, format);
    const int size = vsnprintf(word.text, sizeof word.text, format, values);
    va_end(values);
    if (size >= (int)sizeof word.text) {
        size_t end = sizeof word.text - sizeof CUT_MARK;
        while (end > 0 && (word.text[end] & 0xC0) == 0x80) /* inside a character */
            end--;
        memcpy(word.text + end, CUT_MARK, sizeof CUT_MARK);
    }
    return word;
}

struct word word_of_span(const char *start, size_t size)
{
    struct word word;
    size = strnlen(start, size);
    if (size >= sizeof word.text)
        return word_of("%.*s", (int)sizeof word.text, start);
    memcpy(word.text, start, size);
    word.text[size] = '\0';
    return word;
}

struct word word_list(struct word list, const char *item)
{
    return word_of("%s%s%s", list.text, list.text[0] ? ", " : "", item);
}

struct word take_word(const char **text, const char *separators)
{
    const char *start = *text;
    const size_t size = strcspn(start, separators);
    *text += size + strspn(start + size, separators);
    return word_of_span(start, size);
}

bool is_among(const char *name, const char *names)
{
    const size_t size = strlen(name);
    for (; *names; names += strspn(names, " ")) {
        const size_t other_size = strcspn(names, " ");
        if (size == other_size && strncasecmp(name, names, size) == 0)
            return true;
        names += other_size;
    }
    return false;
}

struct plc_reader reader_of_string(const char *string)
{
    return plc_reader_of((const uint8_t *)string, strlen(string));
}

bool same_name(const char *a, const char *b)
{
    return strcasecmp(a, b) == 0;
}

unsigned cells_of_string(const char *string)
{
    unsigned cells = 0;
    for (struct plc_reader rest = reader_of_string(string); rest.left > 0;)
        cells += plc_cells_of(plc_read_utf8(&rest));
    return cells;
}

bool is_printable(const char *string)
{
    for (struct plc_reader rest = reader_of_string(string); rest.left > 0;) {
        if (plc_is_control(plc_read_utf8(&rest)) || rest.failed)
            return false;
    }
    return true;
}

char *printable_copy(const char *string)
{
    struct text copy = {0};
    for (struct plc_reader rest = reader_of_string(string); rest.left > 0; rest.failed = false) {
        const uint32_t character = plc_read_utf8(&rest);
        const bool unsafe = rest.failed || (plc_is_control(character) && character != '\n');
        text_add_character(&copy, unsafe ? '?' : character);
    }
    return text_take(&copy);
}

struct text text_copy(const struct text *text)
{
    struct text copy = {0};
    text_add(&copy, text_string(text), text->size);
    return copy;
}

struct word count_of(size_t count, const char *noun)
{
    return word_of("%zu %s%s", count, noun, count == 1 ? "" : "s");
}
