/* A vendor's project, written out as a program file. */
#include <string.h>

#include "codec/text/file.h"
#include "tui/commands/files.h"
#include "tui/commands/handlers.h"

/* The file is written with its faults, since they mark what is left to do by hand. */
static bool write_translation(struct call *call, const struct source *source)
{
    const char *project = argument(call, 0);
    const char *path = argument(call, 1);
    const bool is_dry = call->options->rules.dry_run;
    const bool to_output = strcmp(path, "-") == 0;
    if (!to_output && !(may_write(call, path, "the project's program") &&
                        (is_dry || file_write(path, &source->bytes, call->error))))
        return false;

    put_string(call->json, "project", project);
    put_findings(call->json, &source->findings);
    if (to_output) {
        print_source(call, source);
    } else {
        say(call, "import: %s -> %s: %s%s", project, path, size_of_program(&source->program).text,
            is_dry ? ", would be written" : "");
        put_string(call->json, "file", path);
        put_integer(call->json, "bytes", (int64_t)source->bytes.size);
        put_boolean(call->json, "written", !is_dry);
    }
    return session_list_findings(call->session, to_output ? project : path, source) ||
           FAIL_INPUT(call->error, "%s of %s could not be translated; mend those lines in %s",
                      count_of(source->findings.fault_count, "place").text, project,
                      to_output ? "a copy of the text" : path);
}

bool run_import(struct call *call)
{
    const char *project = argument(call, 0);
    struct source *source = source_load(project, call->error);
    const bool done =
        source &&
        (source->is_translation ||
         FAIL_INPUT(call->error,
                    "%s is no project of LOGO! Soft Comfort (.lsc, .lld, .mnp), XDPPro or XCPPro "
                    "(.xdp, .xcp); a program file or a listing needs no import",
                    project)) &&
        write_translation(call, source);
    source_free(source);
    return done;
}
