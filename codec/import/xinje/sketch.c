#include "codec/import/xinje/sketch.h"

#include <string.h>

/* A longer text pushes the rest of its row to the right. */
#define WIDTH_MAX 40U

static bool shows_text(const struct grid_cell *cell)
{
    return cell->stored_instruction.text && cell->kind != CELL_COMMENT &&
           cell->kind != CELL_SECOND_HALF;
}

static void fill(struct text *line, size_t size, char character)
{
    while (line->size < size)
        text_add(line, &character, 1);
}

static void end_line(struct statements *statements, struct text *line)
{
    while (line->size > 0 && line->data[line->size - 1] == ' ')
        line->data[--line->size] = '\0';
    add_note(statements, STATEMENT_SKETCH, "%s", text_string(line));
    text_free(line);
}

/* `edges` are where the columns start. */
static void draw_cell(struct text *line, struct text *below, const struct grid_cell *cell,
                      const size_t *edges)
{
    const bool conducts = cell->kind != CELL_EMPTY && cell->kind != CELL_COMMENT;
    if (cell->column > 0) {
        fill(line, edges[cell->column], ' ');
        const bool is_joint = conducts || line->data[line->size - 1] != ' ';
        if (cell->goes_up || cell->goes_down)
            text_print(line, is_joint ? "+" : "|");
        else
            text_print(line, conducts ? "-" : " ");
    }
    if (shows_text(cell))
        text_print(line, "-[%s%s]", cell->stored_instruction.text,
                   cell->stored_instruction.is_disabled ? ", disabled" : "");
    if (conducts && cell->kind != CELL_OUTPUT)
        fill(line, edges[cell->column + 1], '-');
    if (cell->goes_down && cell->column > 0) {
        fill(below, edges[cell->column], ' ');
        text_print(below, "|");
    }
}

void add_sketch(struct statements *statements, const struct grid *rung)
{
    const struct grid_cell *end = rung->cells + rung->count;
    size_t edges[COLUMNS_MAX + 1] = {0};
    for (const struct grid_cell *cell = rung->cells; cell < end; cell++) {
        const size_t width =
            shows_text(cell) ? strnlen(cell->stored_instruction.text, WIDTH_MAX) + 3 : 0;
        edges[cell->column + 1] = width > edges[cell->column + 1] ? width : edges[cell->column + 1];
    }
    for (unsigned column = 0; column < COLUMNS_MAX; column++)
        edges[column + 1] += edges[column] + 2;
    for (const struct grid_cell *cell = rung->cells;
         cell < end && !statements_are_full(statements);) {
        struct text line = {0};
        struct text below = {0};
        text_print(&line, "|");
        text_print(&below, "|");
        for (const uint32_t row = cell->row; cell < end && cell->row == row; cell++)
            draw_cell(&line, &below, cell, edges);
        end_line(statements, &line);
        if (cell < end)
            end_line(statements, &below);
        text_free(&below);
    }
}
