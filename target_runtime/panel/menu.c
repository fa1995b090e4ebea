#include "target_runtime/panel/menu.h"

#include <string.h>

static bool write_item(const struct plc_panel *panel, unsigned index, struct plc_pen *pen)
{
    const struct plc_menu *menu = panel->menu;
    if (menu->write_item)
        return menu->write_item(panel, index, pen);
    if (menu->items[index].words)
        plc_say(panel, pen, menu->items[index].words);
    return menu->items[index].words != NULL;
}

static unsigned count_items(const struct plc_panel *panel)
{
    struct plc_pen nowhere = plc_dry_pen();
    unsigned count = 0;
    while (write_item(panel, count, &nowhere))
        count++;
    return count;
}

void plc_draw_menu(struct plc_panel *panel, struct plc_grid *grid)
{
    unsigned row = 0;
    if (panel->menu->title)
        plc_say_row(panel, grid, row++, panel->menu->title);
    const unsigned count = count_items(panel);
    unsigned index = panel->item + row < PLC_ROWS ? 0 : panel->item + row - PLC_ROWS + 1;
    for (; row < PLC_ROWS && index < count; row++, index++) {
        struct plc_pen pen = plc_grid_row(grid, row, index == panel->item ? ">" : " ");
        write_item(panel, index, &pen);
    }
}

void plc_press_in_menu(struct plc_panel *panel, struct plc_press press)
{
    const struct plc_menu *menu = panel->menu;
    const unsigned count = count_items(panel);
    if (press.keys == PLC_KEY_ESC)
        menu->back(panel);
    else if (panel->item >= count)
        panel->item = 0;
    else if (press.keys == PLC_KEY_OK)
        (menu->items && menu->items[panel->item].open ? menu->items[panel->item].open
                                                      : menu->choose)(panel);
    else if (press.keys == PLC_KEY_UP || press.keys == PLC_KEY_DOWN)
        panel->item = (uint8_t)plc_step_round(panel->item, count, press.keys == PLC_KEY_DOWN);
}

void plc_open_menu(struct plc_panel *panel, const struct plc_menu *menu, unsigned marked)
{
    static const struct plc_page page = {plc_draw_menu, plc_press_in_menu};
    panel->page = &page;
    panel->menu = menu;
    panel->item = (uint8_t)(marked < count_items(panel) ? marked : 0);
}

static void draw_dialog(struct plc_panel *panel, struct plc_grid *grid)
{
    const struct plc_dialog *dialog = panel->dialog;
    plc_say_row(panel, grid, 0, dialog->title);
    for (unsigned row = 0; row < PLC_FORM_ROWS; row++) {
        struct plc_pen pen = plc_pen_at(grid, row + 1, 0);
        if (dialog->labels[row]) {
            plc_say(panel, &pen, dialog->labels[row]);
            plc_pen_put(&pen, '=');
        }
        plc_editor_draw(&panel->editor, row, &pen, grid);
    }
}

static void press_in_dialog(struct plc_panel *panel, struct plc_press press)
{
    const struct plc_dialog *dialog = panel->dialog;
    if (press.keys == PLC_KEY_ESC) {
        dialog->back(panel);
    } else if (press.keys == PLC_KEY_OK) {
        panel->notice = dialog->accept(panel);
        if (!panel->notice)
            dialog->next(panel);
    } else {
        plc_editor_press(&panel->editor, press.keys);
    }
}

void plc_open_dialog(struct plc_panel *panel, const struct plc_dialog *dialog,
                     const struct plc_form *forms, unsigned count, unsigned row)
{
    static const struct plc_page page = {draw_dialog, press_in_dialog};
    panel->page = &page;
    panel->dialog = dialog;
    panel->editor = (struct plc_editor){0};
    memcpy(panel->editor.forms, forms, count * sizeof *forms);
    plc_editor_begin(&panel->editor, row);
}

const char *plc_keep(struct plc_panel *panel, unsigned key, const struct plc_settings *changed)
{
    struct plc_engine *engine = panel->engine;
    panel->notice =
        plc_notice_of(plc_settings_keep(&engine->settings, &engine->store.journal, key, changed));
    return panel->notice;
}
