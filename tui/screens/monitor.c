/* Every terminal, flag and block output, live and by name. */
#include <string.h>

#include "model/block_types.h"
#include "model/support/memory.h"
#include "model/terminals.h"
#include "tui/screens/trend.h"
#include "tui/screens/widgets.h"

/* `strays` gets those that are listed only for being forced. */
static void collect_terminals(const struct view *view, struct signals *rows, struct signals *strays)
{
    const struct program *program = view_program(view);
    for (size_t i = 0; i < program->model->area_count; i++) {
        const struct area *area = &program->model->areas[i];
        bool *used = terminals_in_use(program, area);
        for (unsigned index = 0; index < area_size(area); index++) {
            if (!terminal_exists(area, index))
                continue;
            const struct signal terminal = terminal_signal(area, index);
            if (used[index] || view->shows_unused)
                APPEND(rows->items, rows->count, terminal);
            else if (view_is_forced(view, &terminal))
                APPEND(strays->items, strays->count, terminal);
        }
        free(used);
    }
}

static bool passes_filter(const struct view *view, const struct signal *row)
{
    const char *name = signal_name(view_program(view), row);
    return strcasestr(word_of("%s %s %s", signal_text(row).text, name ? name : "",
                              row->block ? row->block->type->name : "")
                          .text,
                      view->filter.text);
}

static void collect(const struct view *view, struct signals *rows)
{
    const struct program *program = view_program(view);
    struct signals strays = {0};
    collect_terminals(view, rows, &strays);
    for (size_t i = 0; i < program->block_count; i++)
        APPEND(rows->items, rows->count, output_signal(&program->blocks[i]));
    /* Last, so that another client's force moves no row from under the selection. */
    for (size_t i = 0; i < strays.count; i++)
        APPEND(rows->items, rows->count, strays.items[i]);
    free(strays.items);

    size_t kept = 0;
    for (size_t i = 0; i < rows->count; i++) {
        if (!view->filter.text[0] || passes_filter(view, &rows->items[i]))
            rows->items[kept++] = rows->items[i];
    }
    rows->count = kept;
}

static void draw_row(struct view *view, struct pen *pen, enum style style, const struct signal *row)
{
    const struct wire *wire = program_wire(view_program(view), row);
    draw_label(view, pen, style, row);
    const int value_column = ++pen->column;
    if (signal_is_bit(row)) {
        draw_lamp(view, pen, row);
        pen->column++;
    }
    pen_text(pen, view_style(view, STYLE_PLAIN), view_value_text(view, row).text);
    pen->column = value_column + 8;
    if (view_is_forced(view, row))
        pen_text(pen, STYLE_WARNING, "FORCED  ");
    if (wire)
        pen_print(pen, STYLE_PLAIN, "from %s", signal_text(&wire->source).text);
    if (row->kind == SIGNAL_OUTPUT) {
        pen_column(pen, STYLE_PLAIN, 20, row->block->type->name);
        if (actual_field_of(row->block) != NOT_FOUND)
            draw_actual(view, pen, row->block);
    }
}

static void draw(struct view *view, struct pane pane)
{
    const bool is_filtered = view->filter.text[0] != '\0';
    const struct word heading = word_of("Signal Name             Value%s%s",
                                        is_filtered ? "    only: " : "", view->filter.text);
    const struct list_look look = {heading.text,
                                   is_filtered
                                       ? "Nothing passes the filter; '/' changes it."
                                       : "The program uses no terminals; 'a' shows them all.",
                                   draw_row};
    draw_list(view, pane, &look);
}

static void toggle_input(struct view *view, uint32_t key)
{
    struct signal signal;
    if (!selected_signal(view, &signal))
        return;
    /* One stray key must not switch a real output. */
    if (signal.kind == SIGNAL_TERMINAL && signal.area->role == PLC_AREA_INPUTS)
        RUN(view, "toggle", signal_text(&signal).text);
    else
        view_edit(view, &signal);
}

static void force_to(struct view *view, const char *subject, const char *answer)
{
    RUN(view, "force", subject, answer);
}

static void ask_for_force(struct view *view, uint32_t key)
{
    struct signal signal;
    if (selected_signal(view, &signal))
        dialog_prompt(&view->dialog, word_of("Force %s to: ", signal_text(&signal).text).text,
                      signal_text(&signal).text, "", force_to);
}

static void release_force(struct view *view, uint32_t key)
{
    struct signal signal;
    if (selected_signal(view, &signal))
        RUN(view, "unforce", signal_text(&signal).text);
}

static void ask_why(struct view *view, uint32_t key)
{
    struct signal signal;
    if (selected_signal(view, &signal))
        RUN(view, "why", signal_text(&signal).text);
}

static void set_filter(struct view *view, const char *subject, const char *answer)
{
    view->filter = word_of("%s", answer);
}

static void ask_for_filter(struct view *view, uint32_t key)
{
    dialog_prompt(&view->dialog, "Show only rows with: ", "", view->filter.text, set_filter);
}

static void follow_in_trend(struct view *view, uint32_t key)
{
    struct signal signal;
    if (!selected_signal(view, &signal))
        return;
    const struct word name = signal_text(&signal);
    const size_t before = view->history.count;
    toggle_trend(view, name.text);
    if (view->history.count != before)
        dialog_tell(&view->dialog, STYLE_PLAIN,
                    word_of("%s is %s the Trend screen.", name.text,
                            view->history.count > before ? "now on" : "off")
                        .text);
}

static void show_unused(struct view *view, uint32_t key)
{
    view->shows_unused = !view->shows_unused;
}

static const struct binding bindings[] = {
    {{' '}, "Space", "Toggle", "toggle a virtual input", true, toggle_input},
    {{PRESS_ENTER},
     "Enter",
     "Set",
     "set an input, or an unwired output or flag",
     true,
     edit_selected},
    {{'f'}, "f", "Force", "force a terminal or flag", true, ask_for_force},
    {{'F'}, "F", "Unforce", "release its force", true, release_force},
    {{'w'}, "w", "Why?", "trace what holds it in its state", false, ask_why},
    {{'/'}, "/", "Filter", "show only the rows that have a text", false, ask_for_filter},
    {{'t'}, "t", NULL, "record it on the Trend screen, or end that", false, follow_in_trend},
    {{'a'}, "a", "All/used", "show all terminals and flags, or those in use", false, show_unused},
};

const struct screen monitor_screen = {'2', "Monitor", draw, BINDINGS(bindings), collect};
