/* A ladder, or a part of one, that the project holds as an instruction list. */
#ifndef CODEC_IMPORT_XINJE_LISTS_H
#define CODEC_IMPORT_XINJE_LISTS_H

#include "codec/import/xinje/statements.h"
#include "codec/import/xinje/stored_instruction.h"

/* It starts a rung of its own, whatever is before it. `within` goes before each place. */
void add_list(struct statements *statements, const char *list, struct attachments *attachments,
              const char *within);

#endif
