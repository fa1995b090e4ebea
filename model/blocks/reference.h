/* A block type in words, for `blocks` and for the manual. */
#ifndef MODEL_BLOCKS_REFERENCE_H
#define MODEL_BLOCKS_REFERENCE_H

#include "model/support/text.h"
#include "target_runtime/blocks/block.h"

/* One key, or a run of like ones such as in1..in8. */
struct key_row {
    struct word names;
    const char *kind; /* "pin", "parameter" and so on */
    char *text;       /* with its range and its defaults */
};

struct key_rows {
    struct key_row *items;
    size_t count;
};

struct key_rows describe_keys(const struct plc_block_type *type);
void key_rows_free(struct key_rows *rows);

/* "can be retentive", "always retentive", or NULL. */
const char *retention_text(const struct plc_block_type *type);

/* A program with one such block. The caller frees it. */
char *example_of(const struct plc_block_type *type);

#endif
