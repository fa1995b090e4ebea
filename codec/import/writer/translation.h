/* The program file that a vendor's project becomes, as it is written from top to bottom. */
#ifndef CODEC_IMPORT_WRITER_TRANSLATION_H
#define CODEC_IMPORT_WRITER_TRANSLATION_H

#include "model/support/findings.h"

/* Starts as all zeros. Whatever is passed in stays within its line, and is made safe UTF-8. */
struct translation {
    struct text text;
    unsigned line_count;
    struct findings inferences; /* warnings, by their lines in `text` */
};

void write_line(struct translation *out, const char *format, ...) PRINTF_LIKE(2, 3);
/* One blank line, unless there is one already or nothing above. */
void write_break(struct translation *out);
/* "key = value ; comment", with the value in quotes if it needs them. `comment` may be NULL. */
void write_entry(struct translation *out, const char *key, const char *value, const char *comment);
/* Free text of any number of lines, as comment lines that are folded to the page. May be NULL. */
void write_comment(struct translation *out, const char *text);

/* A line that `check` reports as a fault. Name the place in the project, and what stands there. */
void write_untranslated(struct translation *out, const char *format, ...) PRINTF_LIKE(2, 3);
/* A comment and a warning, about the line that follows: a reading that could not be verified. */
void write_inference(struct translation *out, const char *format, ...) PRINTF_LIKE(2, 3);

/* A copy with one blank for each run of blanks, line ends and control characters, and trimmed. */
char *one_line_copy(const char *text);

void translation_free(struct translation *translation);

#endif
