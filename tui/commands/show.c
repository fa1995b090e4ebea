/* A program's diagrams as text, for documentation. */
#include "model/diagram.h"
#include "model/support/memory.h"
#include "target_runtime/base/utf8.h"
#include "tui/commands/handlers.h"

#define PAGE_COLUMNS 100

/* Returns the column after it. */
static int add_mark(struct text *line, int column, const struct mark *mark)
{
    const bool is_cut = (int)cells_of_string(mark->text.text) > mark->width;
    const int end = mark->column + mark->width - (is_cut ? 1 : 0);
    text_print(line, "%*s", mark->column - column, "");
    column = mark->column;
    for (struct plc_reader rest = reader_of_string(mark->text.text); rest.left > 0;) {
        const uint32_t character = plc_read_utf8(&rest);
        if (column + (int)plc_cells_of(character) > end)
            break;
        text_add_character(line, character);
        column += (int)plc_cells_of(character);
    }
    text_print(line, "%s", is_cut ? "…" : "");
    return column + (is_cut ? 1 : 0);
}

/* Adds the blocks that it only names to `waiting`. */
static void print_diagram(const struct call *call, const struct program *program,
                          const struct signal *root, bool *drawn, struct signals *waiting)
{
    const struct diagram diagram = diagram_of(program, root, PAGE_COLUMNS, false, drawn);
    json_t *json = append_object(json_object_get(call->json, "diagrams"));
    put_string(json, "signal", signal_text(root).text);
    json_t *rows = put_array(json, "rows");
    say(call, "%s", "");
    size_t next = 0;
    for (int row = 0; row < diagram.height; row++) {
        struct text line = {0};
        for (int column = 0; next < diagram.count && diagram.marks[next].row == row; next++) {
            const struct mark *mark = &diagram.marks[next];
            column = add_mark(&line, column, mark);
            if (mark->kind == MARK_LABEL && mark->signal.block)
                APPEND(waiting->items, waiting->count, output_signal(mark->signal.block));
        }
        say(call, "%s", text_string(&line));
        json_array_append_new(rows, json_string(text_string(&line)));
        text_free(&line);
    }
    free(diagram.marks);
}

/* Each block is drawn once, soon after the first diagram that names it. */
static void print_all(const struct call *call, const struct program *program)
{
    struct signals roots = diagram_roots(program);
    bool *drawn = allocate(program->block_count + 1, sizeof *drawn);
    for (size_t i = 0; i < program->block_count; i++) /* those in a loop that nothing reads */
        APPEND(roots.items, roots.count, output_signal(&program->blocks[i]));
    for (size_t i = 0; i < roots.count; i++) {
        struct signals waiting = {0};
        APPEND(waiting.items, waiting.count, roots.items[i]);
        for (size_t next = 0; next < waiting.count; next++) {
            const struct signal root = waiting.items[next];
            if (!root.block || !drawn[root.block - program->blocks])
                print_diagram(call, program, &root, drawn, &waiting);
        }
        free(waiting.items);
    }
    free(drawn);
    free(roots.items);
}

bool run_show(struct call *call)
{
    const char *path = argument(call, 0);
    struct source *source = source_load(path, call->error);
    const bool is_sound =
        source && session_report_findings(call->session, path, source, call->error);
    if (is_sound) {
        const struct program *program = &source->program;
        say(call, "%s (%s, %s)", program->title[0] ? program->title : path, program->dialect->name,
            count_of(program->block_count, "block").text);
        put_array(call->json, "diagrams");
        print_all(call, program);
    }
    source_free(source);
    return is_sound;
}
