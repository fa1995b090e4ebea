/* The editor's life apart from its screen: opening, saving, recovery, and $EDITOR. */
#ifndef TUI_EDITOR_EDITOR_H
#define TUI_EDITOR_EDITOR_H

#include "tui/view/view.h"

/* Bindings' actions. The first asks for a file, unless one is open. */
void start_editing(struct view *view, uint32_t key);
void save_draft(struct view *view, uint32_t key);
void edit_outside(struct view *view, uint32_t key);
void undo_edit(struct view *view, uint32_t key);
void leave_editor(struct view *view, uint32_t key);

void draw_draft_heading(const struct draft *draft, int row);
/* One cell, also for NULL. */
void draw_finding_flag(struct pen *pen, const struct finding *finding);

/* Asks, if edits have been left unsaved: of the view's file, or else of one in this folder. */
void offer_any_recovery(struct view *view);

#endif
