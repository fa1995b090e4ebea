/* Changes to a program's structure. Each returns the new file. The old one may have faults. */
#ifndef CODEC_EDIT_SECTIONS_H
#define CODEC_EDIT_SECTIONS_H

#include "codec/source/source.h"

/* NULL if there is none. */
const struct section *section_named(const struct source *source, const char *name);
/* NULL unless the section is that of a block with a known type. */
const struct block *section_block(const struct source *source, const struct section *section);

/* Adds the section if need be. An empty value removes the key. */
struct text sections_set(const struct source *source, const char *section_name, const char *key,
                         const char *value);
struct text sections_add(const struct source *source, const char *section_name);
/* The comments around it stay. A block's lines in [variables] go with it. */
struct text sections_remove(const struct source *source, const struct section *section);
/* The last of that name, if there are several; else NULL. */
const struct section *section_repeated(const struct source *source, const char *name);
/* Changes just its header. */
struct text sections_retitle(const struct source *source, const struct section *section,
                             const char *name);
/* Changes a name or a block's number wherever it stands for a signal. */
struct text sections_rename(const struct source *source, const char *old_name,
                            const char *new_name);

#endif
