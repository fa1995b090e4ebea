#include "tui/app/transfer.h"

#include <stdlib.h>
#include <unistd.h>

#include "tui/editor/editor.h"

/* The path is never taken for an option. */
static void run_with_options(struct view *view, const char *command, const char *path,
                             const char *const *options)
{
    struct words words = words_of((const char *const[]){command, path, NULL}, true);
    for (; *options; options++)
        words_add(&words, *options, false);
    worker_post(view->worker, words);
}

static void upload_in_run(struct view *view, const char *path, const char *answer)
{
    if (is_among(answer, "y o"))
        run_with_options(
            view, "upload", path,
            (const char *const[]){same_name(answer, "y") ? "--stop" : "--online", NULL});
}

static void upload_now(struct view *view, const char *path, const char *answer)
{
    RUN(view, "upload", path);
}

static void confirm_upload(struct view *view, const char *path, const char *answer)
{
    if (view->snapshot.state.is_running)
        dialog_open(&view->dialog, DIALOG_KEY,
                    "Upload? y stops the machine and runs the new one; o swaps online. (y/o/n)",
                    path, upload_in_run);
    else
        dialog_open(&view->dialog, DIALOG_QUESTION, "Upload? (y/n)", path, upload_now);
}

static void show_differences(struct view *view, const char *path, const char *answer)
{
    run_with_options(view, "diff", path, (const char *const[]){"--quiet", NULL});
    view->dialog.follow_up = confirm_upload;
}

/* A dry run comes first, so that faults and losses are on show when the question is put. */
static void upload(struct view *view, const char *subject, const char *path)
{
    if (!path[0])
        return;
    if (view->snapshot.taken_us != 0 && !view->snapshot.state.has_program) {
        upload_now(view, path, "");
        return;
    }
    run_with_options(view, "upload", path,
                     (const char *const[]){"--stop", "--dry-run", "--quiet", NULL});
    view->dialog.follow_up = view_program(view) ? show_differences : confirm_upload;
}

void ask_for_upload(struct view *view, uint32_t key)
{
    if (view_refuses_mapped(view))
        return;
    const char *file = draft_of(view)->source ? draft_of(view)->path : view->file;
    if (draft_is_unsaved(draft_of(view)))
        dialog_tell(&view->dialog, STYLE_WARNING,
                    "The editor's changes are not in the file yet; 's' there saves them.\n");
    dialog_prompt(&view->dialog, "Upload, file → device. File: ", "", file ? file : "", upload);
}

static void download_with_force(struct view *view, const char *path, const char *answer)
{
    run_with_options(view, "download", path, (const char *const[]){"--force", NULL});
}

static void download(struct view *view, const char *subject, const char *path)
{
    text_free(&view->downloaded);
    text_print(&view->downloaded, "%s", path);
    if (access(path, F_OK) == 0)
        dialog_open(&view->dialog, DIALOG_QUESTION,
                    "The file exists. Replace it with the device's program? (y/n)", path,
                    download_with_force);
    else if (path[0])
        RUN(view, "download", path);
}

void ask_for_download(struct view *view, uint32_t key)
{
    if (view_refuses_mapped(view))
        return;
    char *offered = writable_path_for(view->file ? view->file : "");
    dialog_prompt(&view->dialog, "Download, device → file. File: ", "", offered, download);
    free(offered);
}
