/* Names for a program file, out of the free text that a project has in their place. */
#ifndef CODEC_IMPORT_WRITER_NAMER_H
#define CODEC_IMPORT_WRITER_NAMER_H

#include "model/program/program.h"

/* An empty program, which knows the model's terminals and the names that are taken. */
struct namer {
    struct program taken;
};

struct namer namer_of(const struct dialect *dialect, const struct model *model);
void namer_free(struct namer *namer);

/*
 * "Motor 2 (left)" gives Motor_2_left. A name that is taken, or that means something else, gets
 * `owner` after it: Stop_I2. Returns an empty word if the text has no letter or digit.
 */
struct word take_name(struct namer *namer, const char *text, const char *owner);
/* Whether the name says all that the text does, so that it needs no comment. */
bool name_says_all(const char *name, const char *text);

#endif
