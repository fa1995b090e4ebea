#include "target_runtime/panel/panel.h"

#include "target_runtime/panel/pages.h"

void plc_panel_init(struct plc_panel *panel, struct plc_engine *engine)
{
    *panel = (struct plc_panel){.engine = engine, .activation = engine->store.state.activation};
    plc_open_home(panel);
}

/* A half-made edit must never land in another program. */
static void follow_program(struct plc_panel *panel)
{
    if (panel->activation != panel->engine->store.state.activation)
        plc_panel_init(panel, panel->engine);
}

void plc_panel_press(struct plc_panel *panel, struct plc_press press)
{
    follow_program(panel);
    panel->notice = NULL;
    /* Function keys belong to the program, whatever the page. Two at once count as none. */
    const unsigned function_keys = press.keys / PLC_KEY_F1;
    if (function_keys == 0)
        panel->page->press(panel, press);
    else if ((press.keys & (press.keys - 1)) == 0)
        plc_hold_keys(panel->engine, 0, (uint8_t)function_keys, press.hold_ms);
}

void plc_panel_draw(struct plc_panel *panel, struct plc_grid *grid)
{
    follow_program(panel);
    plc_grid_clear(grid);
    panel->page->draw(panel, grid);
    if (!panel->notice)
        return;
    for (struct plc_pen pen = plc_grid_row(grid, 0, panel->notice); pen.column < PLC_COLUMNS;)
        plc_pen_put(&pen, ' ');
}

const char *plc_notice_of(enum plc_status status)
{
    switch (status) {
    case PLC_OK:
        return NULL;
    case PLC_NO_PROGRAM:
        return "No program";
    case PLC_OUT_OF_RANGE:
        return "Out of range";
    case PLC_STORE_FULL:
        return "Store full";
    case PLC_FELL_BACK:
        return "Previous program";
    case PLC_FLASH_FAILED:
    case PLC_STORE_DAMAGED:
    case PLC_STORE_NEWER:
        return "Store fault";
    default:
        return "Program fault";
    }
}
