/* The device's display and keypad, beside its terminals and running values. */
#include <ctype.h>
#include <string.h>

#include "model/block_types.h"
#include "model/support/memory.h"
#include "model/terminals.h"
#include "target_runtime/base/utf8.h"
#include "tui/screens/widgets.h"

enum {
    LEFT = 3,
    KEYPAD_COLUMN = 25,
    LAMPS_COLUMN = 38,
    DISPLAY_HEIGHT = PLC_ROWS + 2,
};

static void draw_display_row(const struct view *view, struct pen *pen, unsigned row)
{
    const struct display *display = &view->snapshot.display;
    const int start = pen->column;
    for (struct plc_reader rest = reader_of_string(display->rows[row].text); rest.left > 0;) {
        const bool is_cursor = display->has_cursor && display->cursor_row == row &&
                               display->cursor_column == pen->column - start;
        struct text cell = {0};
        text_add_character(&cell, plc_read_utf8(&rest));
        pen_text(pen, is_cursor ? STYLE_SELECTED : view_style(view, STYLE_STRONG), cell.data);
        text_free(&cell);
    }
    pen->column = start + (int)PLC_COLUMNS;
}

static void draw_display(struct view *view, int top)
{
    static const char *const keypad[] = {"   ▲", "◀  OK  ▶", "   ▼", "  ESC"};
    view->wish.wants_display = true;
    for (int row = 0; row < DISPLAY_HEIGHT; row++) {
        struct pen pen = pen_at(top + row, LEFT);
        if (row == 0 || row == DISPLAY_HEIGHT - 1) {
            pen_text(&pen, STYLE_PLAIN, row == 0 ? "┌" : "└");
            pen_repeat(&pen, STYLE_PLAIN, PLC_COLUMNS, "─");
            pen_text(&pen, STYLE_PLAIN, row == 0 ? "┐" : "┘");
            continue;
        }
        pen_text(&pen, STYLE_PLAIN, "│");
        draw_display_row(view, &pen, (unsigned)row - 1);
        pen_text(&pen, STYLE_PLAIN, "│");
        pen.column = KEYPAD_COLUMN;
        pen_text(&pen, STYLE_PLAIN, keypad[row - 1]);
    }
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
    draw_display(view, pane.top);
    draw_lamps(view, pane.top + 1, "Inputs", PLC_AREA_INPUTS, counts->inputs);
    draw_lamps(view, pane.top + 3, "Outputs", PLC_AREA_OUTPUTS, counts->outputs);
    int row = pane.top + DISPLAY_HEIGHT + 1;
    row = draw_analog_values(view, row, end, PLC_AREA_ANALOG_INPUTS);
    row = draw_analog_values(view, row, end, PLC_AREA_ANALOG_OUTPUTS);
    draw_running_values(view, row, end);
}

static void press_keypad(struct view *view, uint32_t key)
{
    static const struct {
        uint32_t key;
        const char *name;
    } keypad[] = {
        {PRESS_UP, "up"},
        {PRESS_DOWN, "down"},
        {PRESS_LEFT, "left"},
        {PRESS_RIGHT, "right"},
        {PRESS_SHIFT_UP, "esc+up"},
        {PRESS_SHIFT_DOWN, "esc+down"},
        {PRESS_SHIFT_LEFT, "esc+left"},
        {PRESS_SHIFT_RIGHT, "esc+right"},
        {PRESS_ENTER, "ok"},
        {PRESS_ESC, "esc"},
        {PRESS_F1, "f1"},
        {PRESS_F2, "f2"},
        {PRESS_F3, "f3"},
        {PRESS_F4, "f4"},
    };
    for (size_t i = 0; i < PLC_COUNT(keypad); i++) {
        if (keypad[i].key == key)
            RUN(view, "key", keypad[i].name);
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
    {{PRESS_F1, PRESS_F2, PRESS_F3, PRESS_F4},
     "F1-F4",
     NULL,
     "the keypad's function keys",
     true,
     press_keypad},
    {{'i'}, "i", "Toggle an input", "then a digit: toggle that virtual input", true, ask_for_input},
};

const struct screen panel_screen = {'1', "Panel", draw, BINDINGS(bindings), NULL};
