/* What the block editor and the rung editor share: opening, saving, recovery, and $EDITOR. */
#ifndef TUI_EDITOR_EDITOR_H
#define TUI_EDITOR_EDITOR_H

#include "tui/editor/draft.h"
#include "tui/view/rungs.h"

/* They stand on the Program screen's tab. */
extern const struct screen block_editor_screen, rung_editor_screen;

/* The file that is being edited. */
struct draft *draft_of(const struct view *view);
/* The live ladder uses it too, so that the editor opens at the instruction that was selected. */
struct ladder_cursor *ladder_cursor_of(const struct view *view);

/* Bindings' actions. The first asks for a file, unless one is open. */
void start_editing(struct view *view, uint32_t key);
void save_draft(struct view *view, uint32_t key);
void edit_outside(struct view *view, uint32_t key);
void undo_edit(struct view *view, uint32_t key);
void leave_editor(struct view *view, uint32_t key);

void draw_draft_heading(const struct draft *draft, int row);

/* Asks, if edits have been left unsaved: of the view's file, or else of one in this folder. */
void offer_any_recovery(struct view *view);

#endif
