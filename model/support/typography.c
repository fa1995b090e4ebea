#include "model/support/typography.h"

#include <ctype.h>
#include <string.h>

#include "target_runtime/base/utf8.h"

/* 0 if it is none. A string's last zero ends any sequence, so this reads no further. */
static uint32_t character_at(const char *at, size_t *size)
{
    struct plc_reader rest = plc_reader_of((const uint8_t *)at, 4);
    const uint32_t character = plc_read_utf8(&rest);
    *size = 4 - rest.left;
    return rest.failed ? 0 : character;
}

static bool is_space(uint32_t character)
{
    return character == '\f' || character == '\v' || character == 0xA0 ||
           (character >= 0x2000 && character <= 0x200A) || character == 0x202F ||
           character == 0x205F;
}

static bool is_invisible(uint32_t character)
{
    return character == 0xAD || character == 0x200B || character == 0x200E || character == 0x200F ||
           character == 0x2060 || character == 0xFEFF;
}

size_t odd_blank_size(const char *raw)
{
    size_t size = 0;
    const uint32_t character = character_at(raw, &size);
    return is_space(character) || is_invisible(character) ? size : 0;
}

/* Takes one byte, or one odd blank. Returns what stands for it, or 0 for nothing. */
static char take_plain(const char **raw)
{
    const char first = **raw;
    size_t size = 0;
    const uint32_t character =
        first == '\f' || first == '\v' || first & 0x80 ? character_at(*raw, &size) : 0;
    const bool is_odd = is_space(character) || is_invisible(character);
    *raw += is_odd ? size : 1;
    return (char)(is_odd ? is_space(character) * ' ' : first);
}

char *normalized_copy(const char *raw, size_t size)
{
    struct text copy = {0};
    text_add(&copy, raw, size);
    char *next = copy.data;
    while (*next >= ' ' && *next <= '~') /* as most lines are throughout */
        next++;
    for (const char *at = next; *at; next += *next ? 1 : 0)
        *next = take_plain(&at);
    *next = '\0';
    return text_take(&copy);
}

size_t raw_size_of(const char *raw, size_t plain_size)
{
    const char *at = raw;
    while (plain_size > 0 && *at)
        plain_size -= take_plain(&at) ? 1 : 0;
    return (size_t)(at - raw);
}

size_t dash_size(const char *at)
{
    size_t size = 0;
    const uint32_t character = character_at(at, &size);
    return *at == '-' || (character >= 0x2010 && character <= 0x2013) || character == 0x2212 ? size
                                                                                             : 0;
}

char *with_hyphens(const char *text)
{
    struct text copy = {0};
    while (*text) {
        const size_t size = dash_size(text);
        text_add(&copy, size > 0 ? "-" : text, 1);
        text += size > 0 ? size : 1;
    }
    return text_take(&copy);
}

size_t quote_size(const char *at, char kind)
{
    size_t size = 0;
    const uint32_t character = character_at(at, &size);
    const uint32_t first_curly = kind == '"' ? 0x201C : 0x2018;
    return *at == kind || (character >= first_curly && character < first_curly + 4) ? size : 0;
}

static const char *take_up_to_quote(const char *at, char kind, bool may_curl, struct text *inside)
{
    for (; *at; at++) {
        const char *quote = at + (*at == '\\' ? 1 : 0);
        const size_t size = may_curl || *quote == kind ? quote_size(quote, kind) : 0;
        const bool is_apostrophe = size > 1 && kind == '\'' && isalpha((unsigned char)quote[size]);
        if (size > 0 && quote == at && !is_apostrophe)
            return at + size;
        const bool is_escaped = size > 0 && quote > at;
        text_add(inside, is_escaped ? &kind : at, 1);
        at += is_escaped ? size : at[0] == '\\' && at[1] == '\\';
    }
    return NULL;
}

const char *take_quoted(const char *start, char kind, struct text *inside)
{
    /* Between two straight quotes, a curly one is text. */
    const char *end = *start == kind ? take_up_to_quote(start + 1, kind, false, inside) : NULL;
    if (end)
        return end;
    text_free(inside);
    return take_up_to_quote(start + quote_size(start, kind), kind, true, inside);
}
