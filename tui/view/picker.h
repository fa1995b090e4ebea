/* A list to choose from, which typing narrows.  */
#ifndef TUI_VIEW_PICKER_H
#define TUI_VIEW_PICKER_H

#include "model/values/value.h"
#include "tui/terminal/line_editor.h"

struct view;

typedef void picker_answer(struct view *view, const char *text);

struct pick {
    struct word text;
    struct phrase meaning;
};

/* It is open while it has picks. */
struct picker {
    struct word question;
    picker_answer *answer;
    bool takes_own_text; /* what was typed is the answer, if nothing matches it */
    struct pick *picks;
    size_t count;
    size_t selected; /* among those that match */
    struct line_editor filter;
};

void picker_open(struct picker *picker, const char *question, picker_answer *answer);
void picker_add(struct picker *picker, struct word text, const char *meaning);
/* If it is among the picks. */
void picker_select(struct picker *picker, const char *text);
void picker_press(struct picker *picker, struct view *view, uint32_t key);
/* Its first row is the filter. */
void picker_draw(const struct picker *picker, int top, int height);
void picker_close(struct picker *picker);

#endif
