/* The rung editor: the file's rungs, to insert, change and delete. */
#include <stdlib.h>
#include <string.h>

#include "codec/edit/rungs.h"
#include "codec/parser/instructions.h"
#include "tui/editor/editor.h"
#include "tui/terminal/paragraphs.h"

#define NOTE_ROWS 2

struct ladder_cursor *ladder_cursor_of(const struct view *view)
{
    return screen_state(view, &rung_editor_screen);
}

static const struct program *drafted(const struct view *view)
{
    return &draft_of(view)->source->program;
}

static const struct instruction *selection(const struct view *view)
{
    return selected_instruction(ladder_cursor_of(view), drafted(view));
}

/* What is wrong with the line, or else anywhere, or else what its instruction does. */
static void draw_note(const struct view *view, const struct instruction *selected, int top)
{
    const struct findings *findings = &draft_of(view)->source->findings;
    const struct finding *finding =
        selected ? finding_in(findings, selected->line, selected->line) : NULL;
    struct text note = {0};
    if (finding)
        text_print(&note, "%s", finding->message);
    else if ((finding = findings->fault_count > 0 ? finding_in(findings, 0, UINT32_MAX) : NULL))
        text_print(&note, "line %u: %s", finding->line, finding->message);
    else if (selected && selected->type && selected->type->mnemonic[0])
        text_print(&note, "%s: %s", form_of_row(selected->type).text, doc_of_row(selected->opcode));
    else if (!selected)
        text_print(&note, "There is no rung yet; 'a' adds one.");
    paragraphs_draw(text_string(&note),
                    !finding            ? STYLE_PLAIN
                    : finding->is_fault ? STYLE_ALARM
                                        : STYLE_WARNING,
                    top, NOTE_ROWS, 0);
    text_free(&note);
}

static void draw(struct view *view, struct pane pane)
{
    const struct instruction *selected = selection(view);
    const struct pane body = {pane.top + 1,
                              pane.height > NOTE_ROWS + 2 ? pane.height - NOTE_ROWS - 1 : 1};
    draw_draft_heading(draft_of(view), pane.top);
    if (selected)
        draw_rungs(view, ladder_cursor_of(view), body, drafted(view), NULL,
                   &draft_of(view)->source->findings);
    draw_note(view, selected, body.top + body.height);
}

static void move(struct view *view, uint32_t key)
{
    move_in_rungs(ladder_cursor_of(view), drafted(view), key);
}

static void go_to_line(struct view *view, const char *line)
{
    select_line(ladder_cursor_of(view), drafted(view), line);
}

static void search(struct view *view, uint32_t key)
{
    search_rungs(&view->picker, go_to_line, drafted(view), &draft_of(view)->source->findings);
}

static void replace_line(struct view *view, const char *line, const char *answer)
{
    const unsigned number = (unsigned)strtoul(line, NULL, 10);
    const struct source *source = draft_of(view)->source;
    draft_change(draft_of(view), answer[strspn(answer, BLANKS)]
                                     ? rungs_replace(source, number, answer)
                                     : rungs_remove(source, number, number));
}

static void change_line(struct view *view, uint32_t key)
{
    const struct instruction *selected = selection(view);
    if (selected)
        dialog_prompt(&view->dialog, word_of("Line %u: ", selected->line).text,
                      word_of("%u", selected->line).text,
                      rungs_line(draft_of(view)->source, selected->line), replace_line);
}

/* `place` is the index that the first new instruction is to have. */
static void insert_at(struct view *view, const char *place, const char *answer)
{
    const size_t index = strtoul(place, NULL, 10);
    if (!answer[strspn(answer, BLANKS ",")])
        return;
    draft_change(draft_of(view),
                 rungs_insert(draft_of(view)->source,
                              index > 0 ? drafted(view)->ladder->items[index - 1].line : 0,
                              answer));
    ladder_cursor_of(view)->selected = index;
}

static void insert(struct view *view, uint32_t key)
{
    const size_t selected = selection(view) ? ladder_cursor_of(view)->selected : NOWHERE;
    size_t place = selected + 1;
    if (selected != NOWHERE && key != 'o')
        place = (key == 'a' ? rung_end : rung_start)(drafted(view)->ladder, selected);
    dialog_prompt(&view->dialog,
                  key == 'o' ? "New instruction: " : "New rung, as in LD X0, OUT Y0: ",
                  word_of("%zu", place).text, "", insert_at);
}

static void remove_selected(struct view *view, uint32_t key)
{
    if (!selection(view))
        return;
    const struct listing *listing = drafted(view)->ladder;
    const size_t first = key == 'X' ? rung_start(listing, ladder_cursor_of(view)->selected)
                                    : ladder_cursor_of(view)->selected;
    const size_t last = key == 'X' ? rung_end(listing, first) - 1 : first;
    ladder_cursor_of(view)->selected = first;
    draft_change(draft_of(view), rungs_remove(draft_of(view)->source, listing->items[first].line,
                                              listing->items[last].line));
}

static void show_sections(struct view *view, uint32_t key)
{
    view->screen = &block_editor_screen;
    ladder_cursor_of(view)->is_hidden = true;
}

static const struct binding bindings[] = {
    MOVING_KEYS(move),
    {{PRESS_ENTER},
     "Enter",
     "Change",
     "change the instruction; commas add further ones",
     false,
     change_line},
    {{'a', 'i'},
     "a/i",
     "Add rung",
     "add a rung after this one, or insert one before it",
     false,
     insert},
    {{'o'}, "o", NULL, "add an instruction after this one", false, insert},
    {{'x', 'X', PRESS_DELETE},
     "x/X",
     "Delete",
     "delete the instruction, or its whole rung",
     false,
     remove_selected},
    {{'/'}, "/", NULL, "go to an instruction; search for 'fault' to find those", false, search},
    {{'z', 'y'}, "z/y", NULL, "undo, or redo", false, undo_edit},
    {{'s'}, "s", "Save", "write the file", false, save_draft},
    {{'E'}, "E", NULL, "edit the text in $EDITOR, at this line", false, edit_outside},
    {{'L'}, "L", NULL, "edit the names, the blocks and the other sections", false, show_sections},
    {{PRESS_ESC},
     "Esc",
     "Live",
     "return to the live ladder; unsaved edits stay",
     false,
     leave_editor},
};

const struct screen rung_editor_screen = {
    .digit = '3',
    .title = "Ladder editor",
    .bindings = BINDINGS(bindings),
    .draw = draw,
    .state_size = sizeof(struct ladder_cursor),
};
