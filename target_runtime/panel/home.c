/*
 * What the panel shows outside the menus. Left and right go through a row of pages: the active
 * messages, the status, the program's own pages, and the cursor keys.
 */
#include "target_runtime/panel/messages.h"
#include "target_runtime/panel/pages.h"

enum {
    MESSAGES,
    STATUS,
    FIRST_OWN_PAGE
};

/* An input or output that is on shows its own digit, as printed on the terminal. */
static void draw_terminals(const struct plc_engine *engine, uint8_t role, struct plc_pen pen)
{
    static const char digits[] = "123456789ABCDE";
    const struct plc_area *area = engine->image.by_role[role];
    if (!area)
        return;
    plc_pen_put(&pen, (uint8_t)area->name[0]);
    plc_pen_put(&pen, ':');
    for (unsigned i = 0; i < area->on_base_unit && digits[i]; i++)
        plc_pen_put(&pen, engine->memory[area->address + i] ? (uint8_t)digits[i] : '.');
}

static void draw_status(const struct plc_engine *engine, struct plc_grid *grid)
{
    enum {
        STATE_COLUMN = 11
    };
    struct plc_pen pen = plc_pen_at(grid, 0, 0);
    if (plc_has_program(engine))
        plc_pen_utf8(&pen, engine->image.name);
    else
        plc_pen_text(&pen, plc_notice_of(PLC_NO_PROGRAM));
    const bool splits_wide = pen.row[STATE_COLUMN] == PLC_CELL_COVERED;
    pen.column = splits_wide ? STATE_COLUMN - 1 : STATE_COLUMN;
    plc_pen_text(&pen, splits_wide ? "  " : " ");
    plc_pen_text(&pen, engine->running ? " RUN" : "STOP");

    draw_terminals(engine, PLC_AREA_INPUTS, plc_pen_at(grid, 1, 0));
    draw_terminals(engine, PLC_AREA_OUTPUTS, plc_pen_at(grid, 2, 0));
    if (engine->fault != PLC_OK) {
        plc_grid_row(grid, 3, plc_notice_of(engine->fault));
    } else if (engine->force_count > 0) {
        const struct plc_figure count = plc_number_figure(engine->force_count, 1, 0);
        pen = plc_grid_row(grid, 3, count.text);
        plc_pen_text(&pen, " forced");
    }
}

static void draw_cursor_keys(struct plc_grid *grid)
{
    plc_grid_row(grid, 0, "Cursor keys");
    plc_grid_row(grid, 1, "        ^ C1");
    plc_grid_row(grid, 2, "ESC+ C3< >C4");
    plc_grid_row(grid, 3, "        v C2");
}

struct view {
    struct plc_block message; /* on show, where the page is a message */
    uint16_t first_page, last_page;
};

/* Messages come and go without the panel's help, so it catches up before each look or key. */
static struct view catch_up(struct plc_panel *panel)
{
    const struct plc_engine *engine = panel->engine;
    struct view view = {.first_page = STATUS, .last_page = STATUS};
    struct plc_block top;
    if (plc_next_active_message(engine, NULL, false, &top)) {
        const uint32_t since_ms = plc_message_of(engine, &top)->since_ms;
        const bool is_news =
            top.number != panel->home.top_message || since_ms != panel->home.top_since_ms;
        if (is_news)
            panel->home.page = MESSAGES;
        if (is_news || !plc_find_active_message(engine, panel->home.message, &view.message))
            view.message = top;
        panel->home.message = view.message.number;
        panel->home.top_message = top.number;
        panel->home.top_since_ms = since_ms;
        view.first_page = MESSAGES;
    } else {
        panel->home.top_message = PLC_NO_BLOCK;
    }

    const uint16_t own_page = panel->home.page < FIRST_OWN_PAGE
                                  ? UINT16_MAX
                                  : (uint16_t)(panel->home.page - FIRST_OWN_PAGE);
    if (engine->running)
        view.last_page = FIRST_OWN_PAGE + plc_find_message_page(engine, own_page, &view.message);
    if (panel->home.page < view.first_page || panel->home.page > view.last_page)
        panel->home.page = STATUS;
    return view;
}

static void draw_home(struct plc_panel *panel, struct plc_grid *grid)
{
    const struct view view = catch_up(panel);
    if (panel->home.page == STATUS)
        draw_status(panel->engine, grid);
    else if (panel->home.page == view.last_page)
        draw_cursor_keys(grid);
    else
        plc_draw_message(panel->engine, &view.message, grid);
}

static void press_on_message(struct plc_panel *panel, const struct plc_block *shown, uint16_t keys)
{
    struct plc_message *message = plc_message_of(panel->engine, shown);
    struct plc_block next;
    if (keys == PLC_KEY_OK)
        message->active = message->enabled;
    else if ((keys == PLC_KEY_UP || keys == PLC_KEY_DOWN) &&
             plc_next_active_message(panel->engine, shown, keys == PLC_KEY_UP, &next))
        panel->home.message = next.number;
}

static void press_on_home(struct plc_panel *panel, struct plc_press press)
{
    const struct view view = catch_up(panel);
    const uint16_t page = panel->home.page;
    if (press.keys == PLC_KEY_ESC)
        plc_open_function_page(panel);
    else if (press.keys == PLC_KEY_LEFT)
        panel->home.page = page == view.first_page ? view.last_page : page - 1;
    else if (press.keys == PLC_KEY_RIGHT)
        panel->home.page = page == view.last_page ? view.first_page : page + 1;
    else if (page == MESSAGES)
        press_on_message(panel, &view.message, press.keys);
    else if (page != STATUS && page == view.last_page && press.keys & PLC_KEY_ESC)
        plc_hold_keys(panel->engine, press.keys & PLC_ARROW_KEYS, 0, press.hold_ms);
}

void plc_open_home(struct plc_panel *panel)
{
    static const struct plc_page page = {draw_home, press_on_home};
    panel->page = &page;
    panel->home.page = STATUS;
    panel->home.top_message = PLC_NO_BLOCK;
}
