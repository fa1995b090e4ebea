/* Rungs with their listing beside them, as the live ladder and its editor both show them. */
#ifndef TUI_VIEW_RUNGS_H
#define TUI_VIEW_RUNGS_H

#include "model/ladder/rung.h"
#include "tui/view/view.h"

/* The listing is not empty. `witness` and `findings` may be NULL. */
void draw_rungs(struct view *view, struct pane pane, const struct program *program,
                const struct witness *witness, const struct findings *findings);

/* Keeps the selection within the listing. NULL if that is empty. */
const struct instruction *selected_instruction(struct view *view, const struct program *program);
void move_in_rungs(struct view *view, const struct program *program, uint32_t key);
/* Opens a list of all instructions, to go to one. */
void search_rungs(struct view *view, const struct program *program,
                  const struct findings *findings);

#define MOVING_KEYS(act)                                                                           \
    {{PRESS_UP, PRESS_DOWN, 'k', 'j'}, "Up/Down, k/j", NULL, "select an instruction", false, act}, \
        {{PRESS_PAGE_DOWN, PRESS_PAGE_UP, 'n', 'p'}, "n/p", "Rung",                                \
         "go to the next rung, or the one before",   false, act},                                  \
    {                                                                                              \
        {PRESS_HOME, PRESS_END}, "Home/End", NULL, "go to the first instruction, or the last",     \
            false, act                                                                             \
    }

#endif
