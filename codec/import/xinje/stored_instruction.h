/* An instruction as the editor stores it, with what the editor has attached to it. */
#ifndef CODEC_IMPORT_XINJE_STORED_INSTRUCTION_H
#define CODEC_IMPORT_XINJE_STORED_INSTRUCTION_H

#include "codec/import/containers/xml.h"

/* An InstExInfo. An instruction names it by the number after a ';', as in "SBLOCK K1;0". */
struct attachment {
    long number;
    const char *comment;
    bool is_disabled, is_used;
};

struct attachments {
    struct attachment *items; /* in order of number */
    size_t count;
};

struct stored_instruction {
    char *text;   /* with single blanks; empty for a line that is only a comment */
    char *remark; /* or NULL */
    bool is_disabled;
};

/* `nodes` is a LadNodes, or NULL. The caller frees `items`. */
struct attachments attachments_of(const struct xml *nodes);
/* Of `size` bytes at `raw`. */
struct stored_instruction stored_instruction_of(struct attachments *attachments, const char *raw,
                                                size_t size);
void stored_instruction_free(struct stored_instruction *stored_instruction);

#endif
