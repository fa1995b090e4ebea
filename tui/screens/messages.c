/* The lines of every message text, above the display as it will show them. */
#include <string.h>

#include "model/analysis/cross_reference.h"
#include "model/program/message.h"
#include "model/support/memory.h"

#include "target_runtime/blocks/catalog.h"
#include "target_runtime/blocks/message.h"
#include "target_runtime/engine/settings.h"
#include "tui/screens/message_preview.h"
#include "tui/screens/screens.h"
#include "tui/view/list.h"
#include "tui/view/widgets.h"

enum {
    LEFT = 3,
    REMARK_COLUMN = 23
};

static bool has_second_language(const struct dialect *dialect)
{
    for (const struct panel_flag *flag = dialect->panel_flags; flag && flag->prefix; flag++) {
        if (flag->purpose == PLC_FLAG_SECOND_LANGUAGE)
            return true;
    }
    return false;
}

/* Past the display's four, each line appears once the one before it has a text. */
static bool is_listed(const struct program *program, const struct block *block, unsigned field)
{
    if (field < PLC_MESSAGE_LINE1 + PLC_ROWS || line_text(block, field)[0])
        return true;
    return field == PLC_MESSAGE_ALT1 ? has_second_language(program->dialect)
                                     : line_text(block, field - 1)[0] != '\0';
}

static void collect(const struct view *view, struct signals *rows)
{
    const struct program *program = view_program(view);
    for (const struct block *block = program->blocks;
         block < program->blocks + program->block_count; block++) {
        for (unsigned i = 0; i < block->type->field_count; i++) {
            if (block->type == &plc_message_text && block->type->fields[i].format == PLC_TEXT &&
                is_listed(program, block, i))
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
    if (message_line_check(view_program(view), row->block, text, &remark) == LINE_IS_CUT)
        pen_text(pen, STYLE_WARNING, " too long");
}

/* The line that the prompt is for, which an upload may have taken away. */
static bool line_being_edited(const struct view *view, struct signal *line)
{
    struct error ignored;
    return view->dialog.kind == DIALOG_PROMPT && view->dialog.offer && view_program(view) &&
           signal_read(view_program(view), view->dialog.subject, line, &ignored) &&
           signal_field(line)->format == PLC_TEXT;
}

/* Beside the display, in as many rows as that has. */
static void draw_remark(const char *text, enum style style, int top)
{
    struct pen pen = pen_at(top, REMARK_COLUMN);
    while (*text) {
        const struct word word = take_word(&text, BLANKS);
        if (pen.column + (int)cells_of_string(word.text) > pen.limit &&
            pen.row < top + (int)PLC_ROWS)
            pen = pen_at(pen.row + 1, REMARK_COLUMN);
        pen_print(&pen, style, "%s ", word.text);
    }
}

static void draw_preview(struct view *view, int top)
{

    struct signal line;
    struct text draft = line_editor_text(&view->dialog.editor);
    const bool is_editing = line_being_edited(view, &line);
    if (is_editing || selected_signal(view, &line)) {
        struct error remark;
        const char *text = is_editing ? text_string(&draft) : line_text(line.block, line.index);
        const enum line_fit verdict =
            message_line_check(view_program(view), line.block, text, &remark);
        const struct display display =
            preview_of(view, &line, verdict != LINE_IS_FAULTY ? text : NULL);
        draw_display(view, &display, top, LEFT);

        const unsigned place = (line.index - (unsigned)PLC_MESSAGE_LINE1) % PLC_MESSAGE_LINES;
        struct pen pen = pen_at(top + 1 + (int)(place < PLC_ROWS ? place : PLC_ROWS - 1), LEFT - 2);
        pen_text(&pen, STYLE_STRONG, is_editing ? "▶" : "");
        if (verdict != LINE_FITS)
            draw_remark(remark.message, verdict == LINE_IS_CUT ? STYLE_WARNING : STYLE_ALARM,
                        top + 1);
    }
    text_free(&draft);
}

static void draw(struct view *view, struct pane pane)
{
    static const struct list_style look = {"Block  Name            On    Line  Text",
                                           "The program has no message texts.", draw_row};
    const int preview_height = pane.height > 2 * DISPLAY_HEIGHT ? DISPLAY_HEIGHT + 1 : 0;
    draw_list(view, (struct pane){pane.top, pane.height - preview_height}, &look);
    if (preview_height > 0)
        draw_preview(view, pane.top + pane.height - preview_height);
}

static void offer_signal(struct view *view, const struct signal *signal, const char *meaning)
{
    const struct plc_field *field = signal_field(signal);
    const char *own_name = signal_name(view_program(view), signal);
    const struct word name = own_name ? word_of("%s", own_name) : signal_text(signal);
    picker_add(&view->picker, word_of("{%s}", name.text), meaning);
    if (signal_is_bit(signal))
        picker_add(&view->picker, word_of("{%s:on|off}", name.text), "the same, in your own words");
    else if (signal->kind == SIGNAL_TERMINAL)
        picker_add(&view->picker,
                   word_of("{%s:bar 0 %s}", name.text,
                           value_text(field, value_of(PLC_FULL_SCALE, 0)).text),
                   "the same, as a bar");
    if (signal->kind == SIGNAL_FIELD && plc_is_editable(field) && field->format != PLC_BITS &&
        signal->block->settings[signal->index].source.kind == SIGNAL_OPEN)
        picker_add(&view->picker, word_of("{%s:edit}", name.text),
                   "the same, to edit by holding OK");
}

static void offer_block(struct view *view, const struct block *block)
{
    const struct signal output = output_signal(block);
    const char *name = block->name ? block->name : block->type->name;
    if (signal_is_bit(&output))
        offer_signal(view, &output, word_of("%s: its output", name).text);
    if (plc_hooks_of(block->type)->time_left)
        picker_add(&view->picker, word_of("{%s." TIME_LEFT_NAME "}", signal_text(&output).text),
                   word_of("%s: the time that is left", name).text);
    for (unsigned i = 0; i < block->type->field_count; i++) {
        const struct signal field = field_signal(block, i);
        if (plc_is_in_memory(&block->fields[i]) && block->fields[i].role != PLC_INTERNAL)
            offer_signal(view, &field, word_of("%s: %s", name, block->fields[i].doc).text);
    }
}

static void insert_field(struct view *view, const char *text)
{
    line_editor_insert(&view->dialog.editor, text);
}

static void offer_fields(struct view *view)
{
    static const char *const clock_meanings[] = {"the time of day", "today's date",
                                                 "the time when the message came",
                                                 "the date when it came"};
    const struct program *program = view_program(view);
    picker_open(&view->picker, "Insert which field?", insert_field);
    for (unsigned i = 0; i < PLC_COUNT(clock_meanings); i++)
        picker_add(&view->picker, word_of("{%s}", clock_field_name(i)), clock_meanings[i]);
    const struct signals terminals = program ? terminals_used_by(program) : (struct signals){0};
    for (size_t i = 0; i < terminals.count; i++)
        offer_signal(view, &terminals.items[i],
                     word_of("the value of %s", signal_text(&terminals.items[i]).text).text);
    free(terminals.items);
    for (size_t i = 0; program && i < program->block_count; i++) {
        if (program->blocks[i].type != &plc_message_text)
            offer_block(view, &program->blocks[i]);
    }
}

static void edit_line(struct view *view, uint32_t key)
{
    edit_selected(view, key);
    view->dialog.offer = offer_fields;
}

static void save_texts(struct view *view, const char *subject, const char *path)
{
    struct signal message;
    struct error ignored;
    if (!path[0] || !view_program(view) ||
        !signal_read(view_program(view), subject, &message, &ignored) || !message.block ||
        message.block->type != &plc_message_text)
        return;
    struct words words = words_of((const char *const[]){"patch", path, NULL}, true);
    for (unsigned i = PLC_MESSAGE_LINE1; i < PLC_MESSAGE_TICKER; i++) {
        const struct signal line = field_signal(message.block, i);
        words_add(&words, signal_text(&line).text, true);
        words_add(&words, line_text(message.block, i), true);
    }
    worker_post(view->worker, words);
}

static void ask_to_save(struct view *view, uint32_t key)
{
    struct signal line;
    if (!selected_signal(view, &line))
        return;
    const struct signal message = output_signal(line.block);
    dialog_prompt(&view->dialog,
                  word_of("Save the text of %s. File: ", signal_text(&message).text).text,
                  signal_text(&message).text, view->file ? view->file : "", save_texts);
}

static const struct binding bindings[] = {
    {{PRESS_ENTER},
     "Enter",
     "Change on the device",
     "change the line on the device; Tab then inserts a field",
     true,
     edit_line},
    {{'s'},
     "s",
     "Save to the file",
     "write this message's lines into the file, and nothing else",
     false,
     ask_to_save},
};

const struct screen messages_screen = {
    .digit = '5',
    .title = "Messages",
    .bindings = BINDINGS(bindings),
    .draw = draw,
    .state_size = sizeof(struct list_position),
    .collect = collect,
};
