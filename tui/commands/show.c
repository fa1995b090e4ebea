/* A program's diagrams as text, for documentation. */
#include "model/drawing/block_diagram.h"
#include "model/drawing/ladder_diagram.h"
#include "model/support/memory.h"
#include "target_runtime/base/utf8.h"
#include "tui/commands/handlers.h"

#define PAGE_COLUMNS 100
#define RUNG_COLUMNS 64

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

/* Returns its columns. */
static int add_cells(struct text *line, const struct ladder_diagram *ladder_diagram, int row)
{
    int end = row < ladder_diagram->height ? ladder_diagram->width : 0;
    while (end > 0 && cell_at(ladder_diagram, row, end - 1)->character == ' ')
        end--;
    for (int column = 0; column < end; column++) {
        if (cell_at(ladder_diagram, row, column)->character != 0)
            text_add_character(line, cell_at(ladder_diagram, row, column)->character);
    }
    return end;
}

static void print_rung(const struct call *call, const struct program *program, size_t first)
{
    const struct instruction *items = program->ladder->items;
    const struct ladder_diagram ladder_diagram =
        ladder_diagram_of(program, first, RUNG_COLUMNS, NULL, NOWHERE);
    const int lines = (int)(rung_end(program->ladder, first) - first);
    const int beside = ladder_diagram.height > 1 ? ladder_diagram.width : RUNG_COLUMNS + 1;
    json_t *json = append_object(json_object_get(call->json, "rungs"));
    put_integer(json, "line", items[first].line);
    json_t *rows = put_array(json, "rows");
    for (int row = 0; row < lines || row < ladder_diagram.height; row++) {
        struct text line = {0};
        const int columns = add_cells(&line, &ladder_diagram, row);
        if (row < lines)
            text_print(&line, "%*s%5u %s", columns < beside ? beside - columns : 0, "",
                       items[first + (size_t)row].line, items[first + (size_t)row].text);
        char *printable = printable_copy(text_string(&line));
        say(call, "%s", printable);
        json_array_append_new(rows, json_string(printable));
        free(printable);
        text_free(&line);
    }
    free(ladder_diagram.cells);
}

static void print_ladder(const struct call *call, const struct program *program)
{
    put_array(call->json, "rungs");
    say(call, "%s", "");
    for (size_t first = 0; first < program->ladder->count; first = rung_end(program->ladder, first))
        print_rung(call, program, first);
}

/* A ladder with what plcterm lacks is still worth reading. After a slip, the message is enough. */
static bool is_drawn_despite_faults(const struct source *source)
{
    const struct listing *ladder = source->program.ladder;
    bool is_unsupported = source->is_translation;
    for (size_t i = 0; i < source->document.section_count; i++)
        is_unsupported |= source->document.sections[i].has_untranslated;
    for (size_t i = 0; ladder && i < ladder->count; i++)
        is_unsupported |= ladder->items[i].is_unsupported;
    return ladder && is_unsupported;
}

bool run_show(struct call *call)
{
    const char *path = argument(call, 0);
    struct source *source = source_load(path, call->error);
    const bool is_valid =
        source && session_report_findings(call->session, path, source, call->error);
    if (is_valid || (source && is_drawn_despite_faults(source))) {
        const struct program *program = &source->program;
        say(call, "%s (%s, %s)", program->title[0] ? program->title : path, program->dialect->name,
            size_of_program(program).text);
        put_array(call->json, "diagrams");
        if (is_valid)
            print_all(call, program);
        if (program->ladder)
            print_ladder(call, program);
    }
    source_free(source);
    return is_valid;
}
