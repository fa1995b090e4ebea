/* Parts that several screens draw: lists of signals, lamps, and a block's running value. */
#ifndef TUI_VIEW_WIDGETS_H
#define TUI_VIEW_WIDGETS_H

#include "tui/view/view.h"

/* They work on every screen that has `collect`. */
extern const struct bindings list_bindings;

struct list_look {
    const char *heading;
    const char *when_empty;
    /* The row's text takes `style`, which marks the selected one. */
    void (*draw_row)(struct view *view, struct pen *pen, enum style style,
                     const struct signal *row);
};

void draw_list(struct view *view, struct pane pane, const struct list_look *look);
/* False if the list is empty. */
bool selected_signal(struct view *view, struct signal *signal);
/* A binding's action. */
void edit_selected(struct view *view, uint32_t key);

#define DISPLAY_HEIGHT ((int)PLC_ROWS + 2)

/* In its frame, with its backlight and its cursor. */
void draw_display(const struct view *view, const struct display *display, int top, int left);

void draw_lamp(struct view *view, struct pen *pen, const struct signal *bit);
/* Its signal and its name, in two columns. */
void draw_label(const struct view *view, struct pen *pen, enum style style,
                const struct signal *signal);

/* NOT_FOUND if the block has no actual value. */
int actual_field_of(const struct block *block);
/* A timer's bar and "12.4s of 30s", or else the actual value. */
void draw_actual(struct view *view, struct pen *pen, const struct block *block);

#endif
