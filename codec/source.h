/* A program file: its bytes, which are the truth, and what was made of them. */
#ifndef CODEC_SOURCE_H
#define CODEC_SOURCE_H

#include "codec/text/document.h"
#include "model/program.h"

struct source {
    struct text bytes;
    struct document document;
    struct program program;
    struct findings findings; /* in order of line */
};

/* Takes `bytes` over. Whatever is wrong with them is among the findings. */
struct source *source_of(struct text bytes);
/* NULL if the file cannot be read. */
struct source *source_load(const char *path, struct error *error);
void source_free(struct source *source);

static inline bool source_is_sound(const struct source *source)
{
    return source->findings.fault_count == 0;
}

/* A new value for a block's field. */
struct edit {
    uint16_t block;
    uint8_t field;
    struct value value;
    char *text; /* of a message line */
};

/* The file with the edits patched in. One that says what the file says already changes nothing. */
struct source *source_edited(const struct source *source, const struct edit *edits, size_t count);

#endif
