#include "codec/text/encoding.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

struct encoding {
    const char *name; /* as iconv knows it */
    const char *mark; /* the byte-order mark */
};

enum {
    UTF8_MARKED,
    UTF16_LE_MARKED,
    UTF16_BE_MARKED,
    UTF8,
    UTF16_LE,
    UTF16_BE,
    WINDOWS_1252
};

static const struct encoding encodings[] = {
    [UTF8_MARKED] = {"UTF-8", "\xEF\xBB\xBF"},
    [UTF16_LE_MARKED] = {"UTF-16LE", "\xFF\xFE"},
    [UTF16_BE_MARKED] = {"UTF-16BE", "\xFE\xFF"},
    [UTF8] = {"UTF-8", ""},
    [UTF16_LE] = {"UTF-16LE", ""},
    [UTF16_BE] = {"UTF-16BE", ""},
    [WINDOWS_1252] = {"WINDOWS-1252", ""},
};

/* On failure, `out` ends where the trouble starts. */
static bool convert(const char *from, const char *to, const char *bytes, size_t size,
                    struct text *out)
{
    iconv_t converter = iconv_open(to, from);
    if ((intptr_t)converter == -1)
        return false;
    char *in = (char *)bytes;
    bool valid = true;
    while (valid && size > 0) {
        char chunk[4096];
        char *at = chunk;
        size_t room = sizeof chunk;
        const size_t replaced = iconv(converter, &in, &size, &at, &room);
        valid = replaced == 0 || (replaced == (size_t)-1 && errno == E2BIG);
        text_add(out, chunk, (size_t)(at - chunk));
    }
    iconv_close(converter);
    return valid;
}

static const struct encoding *guess(const struct text *bytes)
{
    const char *data = text_string(bytes);
    for (unsigned i = 0; i < UTF8; i++) {
        if (strncmp(data, encodings[i].mark, strlen(encodings[i].mark)) == 0)
            return &encodings[i];
    }
    /* A program starts with an ASCII character, which UTF-16 pairs with a zero. */
    if (bytes->size >= 2 && !data[0] != !data[1])
        return &encodings[data[0] ? UTF16_LE : UTF16_BE];
    return &encodings[UTF8];
}

static unsigned last_line_of(const char *text)
{
    unsigned line = 1;
    for (; *text; text++)
        line += *text == '\n' || (*text == '\r' && text[1] != '\n') ? 1 : 0;
    return line;
}

static bool decode_as(const struct encoding *encoding, const struct text *bytes, struct text *utf8)
{
    const size_t skipped = strlen(encoding->mark);
    text_free(utf8);
    return convert(encoding->name, "UTF-8", text_string(bytes) + skipped, bytes->size - skipped,
                   utf8) &&
           strlen(text_string(utf8)) == utf8->size;
}

const struct encoding *decode_text(const struct text *bytes, struct text *utf8,
                                   struct findings *findings)
{
    const struct encoding *encoding = guess(bytes);
    if (decode_as(encoding, bytes, utf8))
        return encoding;
    const unsigned line = last_line_of(text_string(utf8));
    if (encoding == &encodings[UTF8] && decode_as(&encodings[WINDOWS_1252], bytes, utf8)) {
        add_warning(findings, line,
                    "this is not UTF-8, so the file is read as Windows-1252; if letters look "
                    "wrong, save it as UTF-8");
        return &encodings[WINDOWS_1252];
    }
    add_fault(findings, line,
              "this is not text in UTF-8, UTF-16 or Windows-1252; a program is a plain INI file, "
              "and vendors' project files cannot be read");
    return NULL;
}

struct text encode_text(const struct text *utf8, const struct encoding *encoding)
{
    struct text bytes = {0};
    text_print(&bytes, "%s", encoding->mark);
    if (!convert("UTF-8", encoding->name, text_string(utf8), utf8->size, &bytes)) {
        /* With the mark, so that the editor that wrote Windows-1252 notices. */
        text_free(&bytes);
        text_print(&bytes, "%s%s", encodings[UTF8_MARKED].mark, text_string(utf8));
    }
    return bytes;
}

char *displayable_file(const struct text *bytes)
{
    struct text utf8 = {0};
    struct text plain = {0};
    struct findings ignored = {0};
    decode_text(bytes, &utf8, &ignored);
    for (const char *at = text_string(&utf8); *at; at++) {
        if (*at == '\t')
            text_print(&plain, "    ");
        else if (at[0] != '\r' || at[1] != '\n')
            text_add(&plain, *at == '\r' ? "\n" : at, 1);
    }
    char *shown = printable_copy(text_string(&plain));
    findings_free(&ignored);
    text_free(&plain);
    text_free(&utf8);
    return shown;
}
