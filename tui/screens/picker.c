#include "tui/screens/picker.h"

#include <string.h>

#include "model/support/memory.h"

void picker_open(struct picker *picker, const char *question, picker_answer *answer)
{
    picker->question = word_of("%s", question);
    picker->answer = answer;
}

void picker_add(struct picker *picker, struct word text, const char *meaning)
{
    APPEND(picker->picks, picker->count, (struct pick){text, word_of("%s", meaning)});
}

/* NULL past the last. */
static const struct pick *match_at(const struct picker *picker, size_t index)
{
    struct text filter = line_editor_text(&picker->filter);
    const struct pick *found = NULL;
    for (const struct pick *pick = picker->picks; !found && pick < picker->picks + picker->count;
         pick++) {
        if ((strcasestr(pick->text.text, text_string(&filter)) ||
             strcasestr(pick->meaning.text, text_string(&filter))) &&
            index-- == 0)
            found = pick;
    }
    text_free(&filter);
    return found;
}

void picker_press(struct picker *picker, struct view *view, uint32_t key)
{
    const struct pick *pick = match_at(picker, picker->selected);
    if (key == PRESS_ENTER && pick)
        picker->answer(view, pick->text.text);
    if (key == PRESS_ENTER || key == PRESS_ESC || key == CONTROL('C')) {
        picker_close(picker);
    } else if (key == PRESS_UP) {
        picker->selected -= picker->selected > 0 ? 1 : 0;
    } else if (key == PRESS_DOWN) {
        picker->selected += match_at(picker, picker->selected + 1) ? 1 : 0;
    } else {
        line_editor_press(&picker->filter, key);
        picker->selected = 0;
    }
}

void picker_draw(const struct picker *picker, int top, int height)
{
    const size_t rows = height > 1 ? (size_t)height - 1 : 1;
    const size_t first = picker->selected >= rows ? picker->selected - rows + 1 : 0;
    struct pen pen = pen_at(top, 3);
    pen_print(&pen, STYLE_STRONG, "%s Type to search: ", picker->question.text);
    line_editor_draw(&picker->filter, pen);
    const struct pick *pick = NULL;
    for (size_t i = first; i < first + rows && (pick = match_at(picker, i)); i++) {
        pen = pen_at(top + 1 + (int)(i - first), 1);
        pen_text(&pen, STYLE_STRONG, i == picker->selected ? "▶ " : "  ");
        pen_column(&pen, i == picker->selected ? STYLE_SELECTED : STYLE_PLAIN, 28, pick->text.text);
        pen.column++;
        pen_column(&pen, STYLE_PLAIN, pen.limit - pen.column, pick->meaning.text);
    }
}

void picker_close(struct picker *picker)
{
    free(picker->picks);
    *picker = (struct picker){0};
}
