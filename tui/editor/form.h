/* One section of a draft as rows to fill in, and what would fit each. */
#ifndef TUI_EDITOR_FORM_H
#define TUI_EDITOR_FORM_H

#include "codec/edit/sections.h"
#include "tui/view/picker.h"

struct form_row {
    struct word key;           /* empty in the row that adds one */
    const struct entry *entry; /* NULL while it is left out */
    struct word otherwise;     /* what then counts */
    struct phrase help;
};

struct form {
    const struct section *section; /* NULL in an empty file */
    const struct block *block;
    struct form_row *rows; /* the caller frees them */
    size_t count;
};

/* Of the first section, if there is none of that name. */
struct form form_of(const struct source *source, const char *section_name);

/* Each adds what fits to an open picker. For a value that has to be typed, that is nothing. */
void offer_values(struct picker *picker, const struct source *source, const struct form *form,
                  const char *key);
void offer_targets(struct picker *picker, const struct program *program, bool is_tie);
void offer_types(struct picker *picker);

#endif
