/* A program file that is being edited: its text now, before, and on disk. */
#ifndef TUI_EDITOR_DRAFT_H
#define TUI_EDITOR_DRAFT_H

#include "codec/source/source.h"

#define RECOVERY_SUFFIX ".unsaved"

struct draft {
    char *path;
    struct source *source; /* NULL while none is open */
    struct text saved;     /* the file as it was last read or written */
    struct text *versions;
    size_t version_count, current;

    struct word section; /* on show */
    size_t row;
};

/* A file that does not exist starts as an empty program, and a project as a new file beside it. */
bool draft_open(struct draft *draft, const char *path, struct error *error);
void draft_close(struct draft *draft);

/* Takes `bytes` over. */
void draft_change(struct draft *draft, struct text bytes);
/* False if there is no step that way. */
bool draft_undo(struct draft *draft, bool redoes);

bool draft_is_unsaved(const struct draft *draft);
/* Whether someone else has written the file since. */
bool draft_file_has_changed(const struct draft *draft);
bool draft_save(struct draft *draft, struct error *error);

/* Unsaved edits wait beside the file, under this name. The caller frees it. */
char *recovery_path_of(const char *path);
bool draft_keep_for_recovery(const struct draft *draft, struct error *error);
bool draft_recover(struct draft *draft, struct error *error);

#endif
