/* What a program's author says of a signal: the comment after its name, or above its block. */
#ifndef CODEC_SOURCE_DESCRIPTION_H
#define CODEC_SOURCE_DESCRIPTION_H

#include "codec/source/source.h"

/* On one line, and empty if there is none. The caller frees it. */
char *description_of(const struct source *source, const struct signal *signal);

#endif
