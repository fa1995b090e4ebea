/* The lines of every message text. */
#include <string.h>

#include "model/message.h"
#include "model/support/memory.h"
#include "target_runtime/blocks/message.h"
#include "tui/screens/widgets.h"

static void collect(const struct view *view, struct signals *rows)
{
    const struct program *program = view_program(view);
    for (const struct block *block = program->blocks;
         block < program->blocks + program->block_count; block++) {
        for (unsigned i = 0; i < block->type->field_count; i++) {
            if (block->type->fields[i].format == PLC_TEXT)
                APPEND(rows->items, rows->count, field_signal(block, i));
        }
    }
}

static void draw_row(struct view *view, struct pen *pen, enum style style, const struct signal *row)
{
    const struct signal block = output_signal(row->block);
    const struct block *uploaded =
        program_block(&view->snapshot.program->original->program, row->block->number);
    const char *text = line_text(row->block, row->index);
    if (row->index == PLC_MESSAGE_LINE1) {
        draw_label(view, pen, STYLE_PLAIN, &block);
        draw_lamp(view, pen, &block);
    }
    pen->column = 32;
    pen_column(pen, style, 6, signal_field(row)->name);
    pen_print(pen, style, "\"%s\"", text);
    pen_text(pen, STYLE_WARNING,
             strcmp(text, line_text(uploaded, row->index)) != 0 ? " changed" : "");
    struct error remark;
    if (message_line_check(view_program(view), row->block->scope, text, &remark) == LINE_IS_CUT)
        pen_text(pen, STYLE_WARNING, " too long");
}

static void draw(struct view *view, struct pane pane)
{
    static const struct list_look look = {"Block  Name            On    Line  Text",
                                          "The program has no message texts.", draw_row};
    draw_list(view, pane, &look);
}

static const struct binding bindings[] = {
    {{PRESS_ENTER},
     "Enter",
     "Change; {B1.ta} shows a live value",
     "change the line on the device",
     true,
     edit_selected},
};

const struct screen messages_screen = {'5', "Messages", draw, BINDINGS(bindings), collect};
