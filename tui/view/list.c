#include "tui/view/list.h"

#include <stdlib.h>

static struct list_position *position_of(struct view *view)
{
    return screen_state(view, view->screen);
}

/* Gathered afresh each time, so that no row outlives the program that it points into. */
static struct signals rows_of(struct view *view)
{
    struct signals rows = {0};
    struct list_position *position = position_of(view);
    if (view_program(view))
        view->screen->collect(view, &rows);
    if (rows.count > 0 && position->selected >= rows.count)
        position->selected = rows.count - 1;
    return rows;
}

static void move_selection(struct view *view, uint32_t key)
{
    struct list_position *position = position_of(view);
    const bool is_page = key == PRESS_PAGE_UP || key == PRESS_PAGE_DOWN;
    const size_t distance = is_page ? (size_t)position->page : 1;
    if (key == PRESS_HOME || key == PRESS_END)
        position->selected = key == PRESS_HOME ? 0 : SIZE_MAX / 2;
    else if (key == PRESS_UP || key == 'k' || key == PRESS_PAGE_UP)
        position->selected -= distance < position->selected ? distance : position->selected;
    else
        position->selected += distance;
    free(rows_of(view).items);
}

static const struct binding moves[] = {
    {{PRESS_UP, PRESS_DOWN, 'k', 'j'}, "Up/Down, k/j", NULL, "select a row", false, move_selection},
    {{PRESS_PAGE_UP, PRESS_PAGE_DOWN}, "PgUp/PgDn", NULL, "move by a page", false, move_selection},
    {{PRESS_HOME, PRESS_END},
     "Home/End",
     NULL,
     "go to the first or last row",
     false,
     move_selection},
};

const struct bindings list_bindings = BINDINGS(moves);

void draw_list(struct view *view, struct pane pane, const struct list_style *look)
{
    struct list_position *position = position_of(view);
    const struct signals rows = rows_of(view);
    const size_t height = pane.height > 1 ? (size_t)pane.height - 1 : 1;
    struct pen pen = pen_at(pane.top, 3);
    if (rows.count == 0) {
        pen_text(&pen, STYLE_PLAIN,
                 view_program(view) ? look->when_empty
                                    : view_no_program_text(view, "There is no program to show."));
        free(rows.items);
        return;
    }
    pen_text(&pen, STYLE_STRONG, look->heading);
    if (rows.count > height) {
        const struct word place = word_of(" %zu of %zu", position->selected + 1, rows.count);
        pen = pen_at(pane.top, terminal_columns() - 1 - (int)cells_of_string(place.text));
        pen_text(&pen, STYLE_FAINT, place.text);
    }

    position->page = (int)height;
    const size_t last_top = rows.count > height ? rows.count - height : 0;
    const size_t first_top = position->selected >= height ? position->selected - height + 1 : 0;
    position->top =
        (size_t)plc_clamp((int64_t)position->top, (int64_t)first_top,
                          (int64_t)(position->selected < last_top ? position->selected : last_top));
    for (size_t i = position->top; i < rows.count && i < position->top + height; i++) {
        const bool is_selected = i == position->selected;
        pen = pen_at(pane.top + 1 + (int)(i - position->top), 1);
        pen_text(&pen, STYLE_STRONG, is_selected ? "▶ " : "  ");
        look->draw_row(view, &pen, is_selected ? STYLE_SELECTED : STYLE_PLAIN, &rows.items[i]);
    }
    free(rows.items);
}

bool selected_signal(struct view *view, struct signal *signal)
{
    const struct signals rows = rows_of(view);
    if (rows.count > 0)
        *signal = rows.items[position_of(view)->selected];
    free(rows.items);
    return rows.count > 0;
}

void edit_selected(struct view *view, uint32_t key)
{
    struct signal signal;
    if (selected_signal(view, &signal))
        view_edit(view, &signal);
}
