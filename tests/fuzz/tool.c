#include <stdlib.h>
#include <string.h>

#include "target_runtime/base/utf8.h"
#include "tests/fuzz/fuzz.h"
#include "tui/commands/commands.h"

static void demand_text(const struct text *text)
{
    for (struct plc_reader rest = plc_reader_of(text_bytes(text), text->size); rest.left > 0;) {
        const uint32_t character = plc_read_utf8(&rest);
        const bool is_control = character < ' ' || (character >= 0x7F && character < 0xA0);
        DEMAND(!rest.failed && (!is_control || character == '\n' || character == '\t'));
    }
}

static void write_standard(void *context, enum channel channel, const struct text *text)
{
    struct text shown = {0};
    if (channel == CHANNEL_FILE) {
        shown.data = displayable_file(text);
        shown.size = strlen(shown.data);
    }
    demand_text(channel == CHANNEL_FILE ? &shown : text);
    text_free(&shown);
}

static void write_json(void *context, enum channel channel, const struct text *text)
{
    write_standard(context, channel, text);
    if (channel != CHANNEL_RESULT)
        return;
    json_t *json = json_loadb(text_string(text), text->size, 0, NULL);
    DEMAND(json_is_object(json));
    json_decref(json);
}

/* The bar divides by the total. */
static void show_progress(void *context, const char *task, size_t done, size_t total)
{
    DEMAND(total > 0 && done <= total);
}

struct session tool_open(bool json)
{
    struct session session = {
        .options = default_options(),
        .console = {.observer = {.progress = show_progress},
                    .write = json ? write_json : write_standard},
    };
    session.options.batch = true;
    session.options.json = json;
    return session;
}

void tool_close(struct session *session)
{
    session_close(session);
    map_free(session->map);
}

bool tool_run(struct session *session, const char *line)
{
    struct words words;
    struct error error = {0};
    DEMAND(words_split(line, &words, &error));
    const bool done = command_run_line(session, &words, &error);
    DEMAND(done || (error.kind != ERROR_NONE && error.message[0]));
    words_free(&words);
    return done;
}
