/* A list of signals with one of them selected, for every screen that has `collect`. */
#ifndef TUI_VIEW_LIST_H
#define TUI_VIEW_LIST_H

#include "tui/view/view.h"

struct list_position {
    size_t selected, top;
    int page;
};

extern const struct bindings list_bindings;

struct list_style {
    const char *heading;
    const char *when_empty;
    /* The row's text takes `style`, which marks the selected one. */
    void (*draw_row)(struct view *view, struct pen *pen, enum style style,
                     const struct signal *row);
};

void draw_list(struct view *view, struct pane pane, const struct list_style *look);
/* False if the list is empty. */
bool selected_signal(struct view *view, struct signal *signal);
/* A binding's action. */
void edit_selected(struct view *view, uint32_t key);

#endif
