/* What word processors, mail and PDF viewers make of the characters on a keyboard. */
#ifndef MODEL_SUPPORT_TYPOGRAPHY_H
#define MODEL_SUPPORT_TYPOGRAPHY_H

#include "model/support/text.h"

/* The bytes of the non-breaking space, page break or invisible mark at `raw`; 0 for any other
 * character. */
size_t odd_blank_size(const char *raw);
/* With a space for each such space, and without the marks. */
char *normalized_copy(const char *raw, size_t size);
/* Where in `raw` the first `plain_size` bytes of that copy end. */
size_t raw_size_of(const char *raw, size_t plain_size);

/* The bytes of the hyphen, dash or minus sign at `at`; 0 if there is none. */
size_t dash_size(const char *at);
/* With '-' for each of them. Not for texts, where they are meant. */
char *with_hyphens(const char *text);

/* The bytes of the quote at `at`, straight or curly; 0 if there is none. `kind` is " or '. */
size_t quote_size(const char *at, char kind);
/*
 * Adds what stands between the quote at `start` and the one that closes it. A backslash escapes a
 * quote, and itself. Returns what follows, or NULL if it is not closed.
 */
const char *take_quoted(const char *start, char kind, struct text *inside);

#endif
