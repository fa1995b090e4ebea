/* The block editor: a file's sections at the left, and one of them as a form. */
#include <string.h>

#include "model/program/block_types.h"
#include "model/program/variables.h"
#include "model/support/memory.h"
#include "tui/editor/editor.h"
#include "tui/editor/form.h"
#include "tui/terminal/paragraphs.h"
#include "tui/view/widgets.h"

enum {
    LIST_WIDTH = 24,
    FORM_LEFT = LIST_WIDTH + 3,
    KEY_WIDTH = 12,
    NOTE_ROWS = 3
};

struct draft *draft_of(const struct view *view)
{
    return screen_state(view, &block_editor_screen);
}

static void close_draft(struct view *view)
{
    draft_close(draft_of(view));
}

/* It has a row at `draft->row`, unless it is empty. */
static struct form form_on_show(struct draft *draft)
{
    const struct form form = form_of(draft->source, draft->section.text);
    if (form.section)
        draft->section = word_of("%s", form.section->name);
    draft->row = draft->row < form.count || form.count == 0 ? draft->row : form.count - 1;
    return form;
}

static unsigned last_line_of(const struct section *section)
{
    return section->entry_count > 0 ? section->entries[section->entry_count - 1].line
                                    : section->line;
}

static size_t first_on_page(size_t selected, int height)
{
    return selected / (size_t)height * (size_t)height;
}

static void draw_sections(const struct source *source, const struct section *shown,
                          struct pane pane)
{
    const struct document *document = &source->document;
    const size_t first = first_on_page((size_t)(shown - document->sections), pane.height);
    for (size_t i = first;
         document->sections && i < document->section_count && i < first + (size_t)pane.height;
         i++) {
        const struct section *section = &document->sections[i];
        const struct entry *name = section_entry(section, "name");
        const struct entry *type = section_entry(section, "type");
        struct pen pen = pen_at(pane.top + (int)(i - first), 0);
        pen_text(&pen, STYLE_STRONG, section == shown ? "▶" : " ");
        pen_column(&pen, section == shown ? STYLE_SELECTED : STYLE_PLAIN, LIST_WIDTH - 1,
                   word_of("%s %s", section->name, !type ? "" : (name ? name : type)->value).text);
        draw_finding_flag(&pen,
                          finding_in(&source->findings, section->line, last_line_of(section)));
    }
}

static void draw_form(const struct draft *draft, const struct form *form, struct pane pane)
{
    const size_t first = first_on_page(draft->row, pane.height);
    for (size_t i = first; i < first + (size_t)pane.height; i++) {
        struct pen pen = pen_at(pane.top + (int)(i - first), FORM_LEFT - 1);
        pen_text(&pen, STYLE_PLAIN, "│");
        if (i >= form->count)
            continue;
        const struct form_row *row = &form->rows[i];
        pen_text(&pen, STYLE_STRONG, i == draft->row ? "▶" : " ");
        draw_finding_flag(&pen, row->entry ? finding_in(&draft->source->findings, row->entry->line,
                                                        row->entry->line)
                                           : NULL);
        pen_column(&pen, i == draft->row ? STYLE_SELECTED : STYLE_PLAIN, KEY_WIDTH, row->key.text);
        if (row->entry)
            pen_print(&pen, STYLE_STRONG, " %s", row->entry->value);
        else if (row->otherwise.text[0])
            pen_print(&pen, STYLE_FAINT, " (%s)", row->otherwise.text);
    }
}

/* What is wrong with the row or its section, or else what the row is for. */
static void draw_note(const struct draft *draft, const struct form *form, int top)
{
    const struct findings *findings = &draft->source->findings;
    const struct form_row *row = &form->rows[draft->row];
    const struct finding *finding =
        row->entry ? finding_in(findings, row->entry->line, row->entry->line) : NULL;
    const struct finding *of_section =
        finding_in(findings, form->section->line, form->section->line);
    paragraphs_draw(finding ? finding->message : row->help.text,
                    !finding            ? STYLE_PLAIN
                    : finding->is_fault ? STYLE_ALARM
                                        : STYLE_WARNING,
                    top, NOTE_ROWS, 0);
    if (of_section && !finding)
        paragraphs_draw(of_section->message, of_section->is_fault ? STYLE_ALARM : STYLE_WARNING,
                        top + NOTE_ROWS - 1, 1, 0);
}

static void draw(struct view *view, struct pane pane)
{
    struct draft *draft = draft_of(view);
    const struct form form = form_on_show(draft);
    const struct pane body = {pane.top + 1,
                              pane.height > NOTE_ROWS + 2 ? pane.height - NOTE_ROWS - 1 : 1};
    draw_draft_heading(draft, pane.top);
    if (form.count > 0) {
        draw_sections(draft->source, form.section, body);
        draw_form(draft, &form, body);
        draw_note(draft, &form, body.top + body.height);
    }
    free(form.rows);
}

static void move(struct view *view, uint32_t key)
{
    struct draft *draft = draft_of(view);
    const struct document *document = &draft->source->document;
    const struct form form = form_on_show(draft);
    if (form.count > 0 && (key == PRESS_UP || key == PRESS_DOWN)) {
        draft->row = plc_step_round((unsigned)draft->row, (unsigned)form.count, key == PRESS_DOWN);
    } else if (form.count > 0) {
        /* Of two with one name, only the first can be shown. */
        unsigned index = (unsigned)(form.section - document->sections);
        do
            index = plc_step_round(index, (unsigned)document->section_count, key == PRESS_RIGHT);
        while (section_named(draft->source, document->sections[index].name) !=
               &document->sections[index]);
        draft->section = word_of("%s", document->sections[index].name);
        draft->row = 0;
    }
    free(form.rows);
}

static void go_to_section(struct view *view, const char *name)
{
    draft_of(view)->section = word_of("%s", name);
    draft_of(view)->row = 0;
}

static void search(struct view *view, uint32_t key)
{
    const struct source *source = draft_of(view)->source;
    picker_open(&view->picker, "Go to which part?", go_to_section);
    for (size_t i = 0; i < source->document.section_count; i++) {
        const struct section *section = &source->document.sections[i];
        const struct entry *name = section_entry(section, "name");
        const struct entry *type = section_entry(section, "type");
        const struct finding *finding =
            finding_in(&source->findings, section->line, last_line_of(section));
        picker_add(&view->picker, word_of("%s", section->name),
                   word_of("%s %s %s", name ? name->value : "", type ? type->value : "",
                           !finding            ? ""
                           : finding->is_fault ? "(fault)"
                                               : "(warning)")
                       .text);
    }
}

/* A change that only renames must not break anything. */
static void rename_all(struct view *view, const char *old_name, const char *new_name)
{
    struct draft *draft = draft_of(view);
    struct source *renamed = source_of(sections_rename(draft->source, old_name, new_name));
    if (renamed->findings.fault_count > draft->source->findings.fault_count) {
        dialog_tell(
            &view->dialog, STYLE_ALARM,
            word_of("Nothing has changed: '%.30s' is taken, or cannot stand there.", new_name)
                .text);
    } else {
        draft->section =
            same_name(old_name, draft->section.text) ? word_of("%s", new_name) : draft->section;
        draft_change(draft, renamed->bytes);
        renamed->bytes = (struct text){0};
    }
    source_free(renamed);
}

static void set_key(struct view *view, const char *key, const char *value)
{
    struct draft *draft = draft_of(view);
    const struct section *section = section_named(draft->source, draft->section.text);
    const struct block *block = section ? section_block(draft->source, section) : NULL;
    if (block && block->name && value[0] && same_name(key, "name"))
        rename_all(view, word_of("%s", block->name).text, value);
    else
        draft_change(draft, sections_set(draft->source, draft->section.text, key, value));
}

static void set_picked(struct view *view, const char *value)
{
    set_key(view, view->dialog.subject, value);
}

static void ask_for_value(struct view *view, const char *subject, const char *key)
{
    const struct form form = form_on_show(draft_of(view));
    const struct entry *entry = section_entry(form.section, key);
    if (key[0]) {
        dialog_prompt(&view->dialog, word_of("%s = ", key).text, key, entry ? entry->value : "",
                      set_key);
        picker_open(&view->picker, word_of("%s = ?", view->dialog.subject).text, set_picked);
        offer_values(&view->picker, draft_of(view)->source, &form, view->dialog.subject);
        view->picker.takes_own_text = true;
        picker_select(&view->picker, entry ? entry->value : "");
        view->dialog.kind = view->picker.count > 0 ? DIALOG_NONE : DIALOG_PROMPT;
    }
    free(form.rows);
}

static void ask_for_source(struct view *view, const char *target)
{
    ask_for_value(view, "", target);
}

static void show_ladder(struct view *view, uint32_t key)
{
    if (!draft_of(view)->source->program.ladder) {
        dialog_tell(&view->dialog, STYLE_PLAIN,
                    "A ladder needs the dialect xinje; set that in [program].");
        return;
    }
    view->screen = &rung_editor_screen;
    ladder_cursor_of(view)->is_hidden = false;
}

static void change_row(struct view *view, uint32_t key)
{
    struct draft *draft = draft_of(view);
    const struct form form = form_on_show(draft);
    if (form.count == 0)
        return;
    const struct word row_key = form.rows[draft->row].key;
    if (same_name(form.section->name, LISTING_SECTION)) {
        show_ladder(view, key);
    } else if (key != PRESS_ENTER) {
        set_key(view, row_key.text, "");
    } else if (row_key.text[0]) {
        ask_for_value(view, "", row_key.text);
    } else if (is_among(form.section->name, "outputs " VARIABLES_SECTION)) {
        const bool is_tie = same_name(form.section->name, VARIABLES_SECTION);
        picker_open(&view->picker, is_tie ? "Tie which variable?" : "Drive which output?",
                    ask_for_source);
        offer_targets(&view->picker, &draft->source->program, is_tie);
        view->picker.takes_own_text = true;
    } else {
        dialog_prompt(&view->dialog,
                      same_name(form.section->name, "names") ? "New name: " : "New key: ", "", "",
                      ask_for_value);
    }
    free(form.rows);
}

static void wire_output(struct view *view, uint32_t key)
{
    struct draft *draft = draft_of(view);
    const char *name = key == 'V' ? VARIABLES_SECTION : "outputs";
    if (key == 'V' && variable_memory_size(draft->source->program.model) == 0) {
        dialog_tell(&view->dialog, STYLE_PLAIN,
                    "Variables need the dialect logo; set that in [program].");
        return;
    }
    if (!section_named(draft->source, name))
        draft_change(draft, sections_add(draft->source, name));
    draft->section = word_of("%s", name);
    draft->row = SIZE_MAX;
    change_row(view, PRESS_ENTER);
}

static void add_block(struct view *view, const char *type)
{
    struct draft *draft = draft_of(view);
    unsigned long next = draft->source->program.dialect->first_block;
    for (size_t i = 0; i < draft->source->document.section_count; i++) {
        unsigned long number = 0;
        if (block_number_read(draft->source->document.sections[i].name, &number) && number >= next)
            next = number + 1;
    }
    draft->section = word_of(BLOCK_PREFIX "%lu", next);
    draft->row = 2; /* its first pin */
    draft_change(draft, sections_set(draft->source, draft->section.text, "type", type));
}

static void ask_for_type(struct view *view, uint32_t key)
{
    picker_open(&view->picker, "Add which block?", add_block);
    offer_types(&view->picker);
}

static void renumber(struct view *view, const char *old_name, const char *answer)
{
    const struct word name = word_of("%s%s", strchr(DIGITS, answer[0]) ? BLOCK_PREFIX : "", answer);
    unsigned long number = 0;
    const struct section *repeat = section_repeated(draft_of(view)->source, old_name);
    if (!block_number_read(name.text, &number))
        dialog_tell(&view->dialog, STYLE_ALARM, "A block's number is written like B12.");
    else if (repeat)
        draft_change(draft_of(view), sections_retitle(draft_of(view)->source, repeat, name.text));
    else
        rename_all(view, old_name, name.text);
}

static void act_on_block(struct view *view, uint32_t key)
{
    struct draft *draft = draft_of(view);
    const struct section *section = section_named(draft->source, draft->section.text);
    unsigned long number = 0;
    const bool is_numbered = section && block_number_read(section->name, &number);
    if (!section || (!is_numbered && !section_entry(section, "type"))) {
        dialog_tell(&view->dialog, STYLE_PLAIN, "This is for a block; Left and Right choose one.");
    } else if (key == 'X') {
        move(view, PRESS_LEFT);
        draft_change(draft, sections_remove(draft->source, section));
    } else if (!is_numbered) {
        dialog_tell(&view->dialog, STYLE_PLAIN, "Inside a user-defined block, renumber with 'E'.");
    } else {
        dialog_prompt(&view->dialog,
                      section_repeated(draft->source, section->name)
                          ? "New number for the later of the two: "
                          : "New number: ",
                      section->name, section->name, renumber);
    }
}

static const struct binding bindings[] = {
    {{PRESS_UP, PRESS_DOWN, PRESS_LEFT, PRESS_RIGHT},
     "Arrows",
     NULL,
     "up and down choose a row; left and right, a block",
     false,
     move},
    {{PRESS_ENTER}, "Enter", "Change", "wire the pin, or set the value", false, change_row},
    {{'x', PRESS_DELETE}, "x", NULL, "clear the row", false, change_row},
    {{'a'}, "a", "Add block", "add a block", false, ask_for_type},
    {{'o'}, "o", "Output", "drive an output or a flag", false, wire_output},
    {{'V'}, "V", NULL, "tie a block's value to the variable memory", false, wire_output},
    {{'N'},
     "N",
     NULL,
     "renumber the block everywhere; this can change the scan order",
     false,
     act_on_block},
    {{'X'}, "X", NULL, "delete the block", false, act_on_block},
    {{'L'}, "L", NULL, "edit the ladder", false, show_ladder},
    {{'/'}, "/", NULL, "go to a block; search for 'fault' to find those", false, search},
    {{'z', 'y'}, "z/y", "Undo/redo", "undo, or redo", false, undo_edit},
    {{'s'}, "s", "Save", "write the file", false, save_draft},
    {{'E'}, "E", NULL, "edit the text in $EDITOR, at this block", false, edit_outside},
    {{PRESS_ESC},
     "Esc",
     "Diagram",
     "return to the diagram; unsaved edits stay",
     false,
     leave_editor},
};

const struct screen block_editor_screen = {
    .digit = '3',
    .title = "Editor",
    .bindings = BINDINGS(bindings),
    .draw = draw,
    .state_size = sizeof(struct draft),
    .close = close_draft,
};
