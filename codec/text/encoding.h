/* Files as editors save them, to UTF-8 and back. */
#ifndef CODEC_TEXT_ENCODING_H
#define CODEC_TEXT_ENCODING_H

#include "model/support/error.h"
#include "model/support/findings.h"

/* All zeros where there is none. */
struct encoding {
    char name[24];    /* as iconv knows it */
    const char *mark; /* the byte-order mark, or "" */
};

extern const struct encoding plain_utf8, windows_1252;

#define ENCODING_KEY "encoding"
#define NOT_UTF8                                                                                   \
    "this is not UTF-8, so the file is read as Windows-1252; if letters look wrong, save it as "   \
    "UTF-8"

/* By its byte-order mark, or its zeros. Without either, it is `plain_utf8`. */
const struct encoding *encoding_by_start(const struct text *bytes);
/* `text` itself, unless it starts with that byte-order mark. */
const char *after_utf8_mark(const char *text);
bool encoding_is_wide(const struct encoding *encoding);
/* False unless the line is a comment such as "# encoding = GB2312", with a name that is known. */
bool encoding_in_comment(const char *line, struct encoding *encoding);

/* `bytes` have no mark. On failure, `utf8` ends where the trouble starts. */
bool decode_as(const struct encoding *encoding, const char *bytes, size_t size, struct text *utf8);
/* A whole file. Returns none, with a fault, if it is not text. Line ends stay as they are. */
struct encoding decode_text(const struct text *bytes, struct text *utf8, struct findings *findings);

/* Falls back to UTF-8 where `encoding` lacks one of the characters. */
struct text encode_text(const struct text *utf8, const struct encoding *encoding);

/* A file for showing on a terminal: UTF-8, line feeds, and nothing that it would obey. */
char *displayable_file(const struct text *bytes);

#endif
