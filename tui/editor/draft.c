#include "tui/editor/draft.h"

#include <string.h>
#include <unistd.h>

#include "codec/text/file.h"
#include "model/support/memory.h"

#define EMPTY_PROGRAM "[program]\ndialect = xlogic\n\n[names]\n\n[outputs]\n"

static void show_version(struct draft *draft, size_t index)
{
    source_free(draft->source);
    draft->current = index;
    draft->source = source_of(text_copy(&draft->versions[index]));
}

void draft_change(struct draft *draft, struct text bytes)
{
    if (draft->source && text_equal(&bytes, &draft->source->bytes)) {
        text_free(&bytes);
        return;
    }
    while (draft->version_count > draft->current + 1)
        text_free(&draft->versions[--draft->version_count]);
    APPEND(draft->versions, draft->version_count, bytes);
    show_version(draft, draft->version_count - 1);
}

bool draft_open(struct draft *draft, const char *path, struct error *error)
{
    struct text bytes = {0};
    char *writable = writable_path_for(path);
    const bool is_project = strcmp(writable, path) != 0;
    if ((is_project || access(path, F_OK) == 0) && !source_read_bytes(path, &bytes, error)) {
        free(writable);
        return false;
    }
    *draft = (struct draft){.path = writable,
                            .saved = is_project ? (struct text){0} : text_copy(&bytes)};
    text_print(&bytes, "%s", bytes.size == 0 ? EMPTY_PROGRAM : "");
    draft_change(draft, bytes);
    return true;
}

void draft_close(struct draft *draft)
{
    for (size_t i = 0; i < draft->version_count; i++)
        text_free(&draft->versions[i]);
    free(draft->versions);
    free(draft->path);
    source_free(draft->source);
    text_free(&draft->saved);
    *draft = (struct draft){0};
}

bool draft_undo(struct draft *draft, bool redoes)
{
    if (redoes ? draft->current + 1 == draft->version_count : draft->current == 0)
        return false;
    show_version(draft, redoes ? draft->current + 1 : draft->current - 1);
    return true;
}

bool draft_is_unsaved(const struct draft *draft)
{
    return draft->source && !text_equal(&draft->saved, &draft->source->bytes);
}

bool draft_file_has_changed(const struct draft *draft)
{
    struct text on_disk = {0};
    struct error ignored;
    const bool differs =
        file_read(draft->path, &on_disk, &ignored) && !text_equal(&on_disk, &draft->saved);
    text_free(&on_disk);
    return differs;
}

bool draft_save(struct draft *draft, struct error *error)
{
    if (!is_no_project(draft->path, error) ||
        !file_write(draft->path, &draft->source->bytes, error))
        return false;
    text_free(&draft->saved);
    draft->saved = text_copy(&draft->source->bytes);
    return true;
}

/* With "./", an editor cannot take it for an option. */
char *recovery_path_of(const char *path)
{
    struct text name = {0};
    text_print(&name, "%s%s" RECOVERY_SUFFIX, path[0] == '-' || path[0] == '+' ? "./" : "", path);
    return text_take(&name);
}

bool draft_keep_for_recovery(const struct draft *draft, struct error *error)
{
    char *path = recovery_path_of(draft->path);
    const bool is_kept = file_write(path, &draft->source->bytes, error);
    free(path);
    return is_kept;
}

bool draft_recover(struct draft *draft, struct error *error)
{
    char *path = recovery_path_of(draft->path);
    struct text bytes = {0};
    const bool is_read = file_read(path, &bytes, error);
    if (is_read) {
        draft_change(draft, bytes);
        unlink(path);
    }
    free(path);
    return is_read;
}
