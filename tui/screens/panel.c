/* The device's display and keypad, beside its terminals and running values. */
#include <ctype.h>
#include <string.h>

#include "model/analysis/cross_reference.h"
#include "model/program/block_types.h"
#include "model/support/memory.h"

#include "tui/screens/screens.h"
#include "tui/view/widgets.h"

enum {
    LEFT = 3,
    KEYPAD_COLUMN = 25,
    LAMPS_COLUMN = 38,
    KEYPAD_HEIGHT = DISPLAY_HEIGHT + 2,
};

struct panel {
    int keypad_top; /* as last drawn, for clicks */
};

static struct panel *panel_of(const struct view *view)
{
    return screen_state(view, &panel_screen);
}

/* Rows count from the top of the display's frame. */
static const struct button {
    const char *label, *name;
    int row, column;
    uint32_t keys[2];
} keypad[] = {
    {" ▲ ", "up", 1, KEYPAD_COLUMN + 2, {PRESS_UP}},
    {" ◀ ", "left", 2, KEYPAD_COLUMN - 1, {PRESS_LEFT}},
    {" OK ", "ok", 2, KEYPAD_COLUMN + 2, {PRESS_ENTER}},
    {" ▶ ", "right", 2, KEYPAD_COLUMN + 6, {PRESS_RIGHT}},
    {" ▼ ", "down", 3, KEYPAD_COLUMN + 2, {PRESS_DOWN}},
    {" ESC ", "esc", 4, KEYPAD_COLUMN + 1, {PRESS_ESC}},
    {" F1 ", "f1", 6, LEFT + 1, {PRESS_F1}},
    {" F2 ", "f2", 6, LEFT + 5, {PRESS_F2}},
    {" F3 ", "f3", 6, LEFT + 9, {PRESS_F3}},
    {" F4 ", "f4", 6, LEFT + 13, {PRESS_F4}},
    {"o hold OK", "ok:3s", 6, KEYPAD_COLUMN, {'o'}},
    {"e hold ESC", "esc:1s", 6, KEYPAD_COLUMN + 12, {'e'}},
    {"h ESC+◀", "esc+left", 7, KEYPAD_COLUMN, {'h', PRESS_SHIFT_LEFT}},
    {"j ESC+▼", "esc+down", 7, KEYPAD_COLUMN + 12, {'j', PRESS_SHIFT_DOWN}},
    {"k ESC+▲", "esc+up", 7, KEYPAD_COLUMN + 24, {'k', PRESS_SHIFT_UP}},
    {"l ESC+▶", "esc+right", 7, KEYPAD_COLUMN + 36, {'l', PRESS_SHIFT_RIGHT}},
};

static void draw_keypad(struct view *view, int top)
{
    view->wanted.wants_display = true;
    panel_of(view)->keypad_top = top;
    draw_display(view, &view->snapshot.display, top, LEFT);
    struct pen pen = pen_at(top + DISPLAY_HEIGHT + 1, LEFT + 2);
    pen_text(&pen, view_style(view, STYLE_ALARM),
             view->snapshot.display.buzzes ? "Buzzer sounds" : "");
    for (const struct button *button = keypad; button < keypad + PLC_COUNT(keypad); button++) {
        pen = pen_at(top + button->row, button->column);
        pen_text(&pen, islower((unsigned char)button->label[0]) ? STYLE_FAINT : STYLE_PLAIN,
                 button->label);
    }
    if (!view->is_read_only && view->dialog.kind == DIALOG_NONE)
        terminal_want_clicks();
}

static const struct area *area_on_show(const struct view *view, uint8_t role)
{
    return view_program(view) ? area_of_role(view_program(view)->model, role) : NULL;
}

static void draw_lamps(struct view *view, int row, const char *title, uint8_t role,
                       unsigned on_device)
{
    const struct area *area = area_on_show(view, role);
    struct pen numbers = pen_at(row, LAMPS_COLUMN);
    pen_column(&numbers, STYLE_PLAIN, 9, area ? title : "");
    struct pen lamps = pen_at(row + 1, numbers.column);
    for (unsigned i = 0; area && i < area_on_base_unit(area) && i < on_device; i++) {
        const struct signal terminal = terminal_signal(area, i);
        const bool is_forced = view_is_forced(view, &terminal);
        const struct word name = signal_text(&terminal);
        pen_column(&numbers, STYLE_PLAIN, 2, name.text + strlen(name.text) - 1);
        draw_lamp(view, &lamps, &terminal);
        pen_text(&lamps, STYLE_WARNING, is_forced ? "!" : " ");
    }
}

/* Returns the next free row. */
static int draw_analog_values(struct view *view, int row, int end, uint8_t role)
{
    const struct area *area = area_on_show(view, role);
    if (!area)
        return row;
    bool *used = terminals_in_use(view_program(view), area);
    for (unsigned i = 0; i < area_size(area) && row < end; i++) {
        if (!used[i])
            continue;
        const struct signal terminal = terminal_signal(area, i);
        struct pen pen = pen_at(row++, LEFT + 2);
        draw_label(view, &pen, STYLE_PLAIN, &terminal);
        pen_text(&pen, view_style(view, STYLE_PLAIN), view_value_text(view, &terminal).text);
        pen_text(&pen, STYLE_WARNING, view_is_forced(view, &terminal) ? " FORCED" : "");
    }
    free(used);
    return row;
}

static void draw_running_values(struct view *view, int row, int end)
{
    const struct program *program = view_program(view);
    for (size_t i = 0; program && i < program->block_count && row < end; i++) {
        const struct block *block = &program->blocks[i];
        if (actual_field_of(block) == NOT_FOUND)
            continue;
        const struct signal output = output_signal(block);
        struct pen pen = pen_at(row++, LEFT);
        if (signal_is_bit(&output))
            draw_lamp(view, &pen, &output);
        pen.column = LEFT + 2;
        draw_label(view, &pen, STYLE_PLAIN, &output);
        pen_column(&pen, STYLE_PLAIN, 20, block->type->name);
        draw_actual(view, &pen, block);
    }
}

static void draw(struct view *view, struct pane pane)
{
    const struct plc_terminal_counts *counts = &view->snapshot.identity.terminals;
    const int end = pane.top + pane.height;
    draw_keypad(view, pane.top);
    draw_lamps(view, pane.top + 1, "Inputs", PLC_AREA_INPUTS, counts->inputs);
    draw_lamps(view, pane.top + 3, "Outputs", PLC_AREA_OUTPUTS, counts->outputs);
    int row = pane.top + KEYPAD_HEIGHT + 1;
    row = draw_analog_values(view, row, end, PLC_AREA_ANALOG_INPUTS);
    row = draw_analog_values(view, row, end, PLC_AREA_ANALOG_OUTPUTS);
    view->wanted.urgent_count = view->wanted.readings.count;
    draw_running_values(view, row, end);
}

static void press_keypad(struct view *view, uint32_t key)
{
    int row = 0;
    int column = 0;
    terminal_click_place(&row, &column);
    for (const struct button *button = keypad; button < keypad + PLC_COUNT(keypad); button++) {
        const bool is_hit = row == panel_of(view)->keypad_top + button->row &&
                            column >= button->column &&
                            column < button->column + (int)cells_of_string(button->label);
        if (key == PRESS_CLICK ? is_hit : key == button->keys[0] || key == button->keys[1])
            RUN(view, "key", button->name);
    }
}

static void toggle_input(struct view *view, const char *prefix, const char *digit)
{
    RUN(view, "toggle", word_of("%s%c", prefix, toupper((unsigned char)digit[0])).text);
}

static void ask_for_input(struct view *view, uint32_t key)
{
    const struct area *inputs = area_on_show(view, PLC_AREA_INPUTS);
    if (inputs)
        dialog_open(&view->dialog, DIALOG_KEY, "Toggle which input? Press its digit or letter.",
                    inputs->prefix, toggle_input);
}

static const struct binding bindings[] = {
    {{PRESS_UP, PRESS_DOWN, PRESS_LEFT, PRESS_RIGHT},
     "Arrows",
     "Keypad",
     "the keypad's arrows",
     true,
     press_keypad},
    {{PRESS_ENTER}, "Enter", "OK", "the keypad's OK", true, press_keypad},
    {{PRESS_ESC},
     "Esc",
     "Menu",
     "the keypad's ESC: opens the menu, or goes back",
     true,
     press_keypad},
    {{PRESS_SHIFT_UP, PRESS_SHIFT_DOWN, PRESS_SHIFT_LEFT, PRESS_SHIFT_RIGHT},
     "Shift+arrow",
     NULL,
     "ESC with an arrow: the cursor keys C1 to C4",
     true,
     press_keypad},
    {{'h', 'j', 'k', 'l'}, "h j k l", NULL, "the same: left, down, up, right", true, press_keypad},
    {{'o', 'e'},
     "o, e",
     NULL,
     "hold OK for 3 s, or ESC for 1 s: edit a message's values",
     true,
     press_keypad},
    {{PRESS_CLICK}, "Click", NULL, "press the key under the mouse", true, press_keypad},
    {{PRESS_F1, PRESS_F2, PRESS_F3, PRESS_F4},
     "F1-F4",
     NULL,
     "the keypad's function keys",
     true,
     press_keypad},
    {{'i'}, "i", "Toggle an input", "then a digit: toggle that virtual input", true, ask_for_input},
};

const struct screen panel_screen = {
    .digit = '1',
    .title = "Panel",
    .bindings = BINDINGS(bindings),
    .draw = draw,
    .state_size = sizeof(struct panel),
};
