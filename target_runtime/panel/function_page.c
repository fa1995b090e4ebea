/* The menu behind Esc, and the question that it asks before RUN or STOP. */
#include "target_runtime/panel/pages.h"

static void draw_item(struct plc_grid *grid, unsigned row, const char *label, bool marked)
{
    struct plc_pen pen = plc_grid_row(grid, row, marked ? ">" : " ");
    plc_pen_text(&pen, label);
}

static void move_mark(struct plc_panel *panel, uint16_t keys, unsigned count)
{
    if (keys == PLC_KEY_UP || keys == PLC_KEY_DOWN)
        panel->item = (uint8_t)((panel->item + (keys == PLC_KEY_DOWN ? 1 : count - 1)) % count);
}

enum {
    NO,
    YES,
    ANSWER_COUNT
};

static void draw_question(const struct plc_panel *panel, struct plc_grid *grid,
                          const char *question)
{
    plc_grid_row(grid, 0, question);
    draw_item(grid, 1, "No", panel->item == NO);
    draw_item(grid, 2, "Yes", panel->item == YES);
}

static void answer(struct plc_panel *panel, uint16_t keys,
                   enum plc_status (*action)(struct plc_engine *engine))
{
    if (keys == PLC_KEY_OK && panel->item == YES) {
        plc_open_home(panel);
        panel->notice = plc_notice_of(action(panel->engine));
    } else if (keys == PLC_KEY_OK || keys == PLC_KEY_ESC) {
        plc_open_function_page(panel);
    } else {
        move_mark(panel, keys, ANSWER_COUNT);
    }
}

/* Two pages, not one that toggles: a Yes to "Stop?" must not start what another has stopped. */
static void draw_stop(struct plc_panel *panel, struct plc_grid *grid)
{
    draw_question(panel, grid, "Stop program?");
}

static void press_on_stop(struct plc_panel *panel, struct plc_press press)
{
    answer(panel, press.keys, plc_stop);
}

static void draw_run(struct plc_panel *panel, struct plc_grid *grid)
{
    draw_question(panel, grid, "Run program?");
}

static void press_on_run(struct plc_panel *panel, struct plc_press press)
{
    answer(panel, press.keys, plc_run);
}

static void open_run_stop(struct plc_panel *panel)
{
    static const struct plc_page stop_page = {draw_stop, press_on_stop};
    static const struct plc_page run_page = {draw_run, press_on_run};
    panel->page = panel->engine->running ? &stop_page : &run_page;
    panel->item = NO;
}

static const struct {
    const char *label;
    void (*open)(struct plc_panel *panel);
} functions[] = {
    {"Run/stop", open_run_stop},
    {"Set Param", plc_open_set_param},
};

static void draw_functions(struct plc_panel *panel, struct plc_grid *grid)
{
    _Static_assert(PLC_COUNT(functions) <= PLC_ROWS, "the menu does not scroll");
    for (unsigned i = 0; i < PLC_COUNT(functions); i++)
        draw_item(grid, i, functions[i].label, i == panel->item);
}

static void press_on_functions(struct plc_panel *panel, struct plc_press press)
{
    if (press.keys == PLC_KEY_ESC)
        plc_open_home(panel);
    else if (press.keys == PLC_KEY_OK)
        functions[panel->item].open(panel);
    else
        move_mark(panel, press.keys, PLC_COUNT(functions));
}

void plc_open_function_page(struct plc_panel *panel)
{
    static const struct plc_page page = {draw_functions, press_on_functions};
    panel->page = &page;
    panel->item = 0;
}
