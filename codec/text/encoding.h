/* Files as editors save them, to UTF-8 and back. */
#ifndef CODEC_TEXT_ENCODING_H
#define CODEC_TEXT_ENCODING_H

#include "model/findings.h"

struct encoding;

/* Returns NULL, with a fault, if the bytes are not text. Line ends stay as they are. */
const struct encoding *decode_text(const struct text *bytes, struct text *utf8,
                                   struct findings *findings);

/* Falls back to UTF-8 where `encoding` lacks one of the characters. */
struct text encode_text(const struct text *utf8, const struct encoding *encoding);

/* A file for showing on a terminal: UTF-8, line feeds, and nothing that it would obey. */
char *displayable_file(const struct text *bytes);

#endif
