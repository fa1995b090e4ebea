#include "tui/app/tabs.h"

#include "tui/editor/editor.h"
#include "tui/screens/screens.h"

const struct screen *const all_screens[] = {
    &panel_screen, &monitor_screen, &program_screen,      &parameters_screen, &messages_screen,
    &trend_screen, &device_screen,  &block_editor_screen, &ladder_screen,     &rung_editor_screen,
    NULL};

const struct screen *screen_at(size_t index)
{
    return index < PLC_COUNT(all_screens) ? all_screens[index] : NULL;
}

bool shows_tab(const struct view *view, const struct screen *screen)
{
    return view_tab(view, (uint32_t)screen->digit) == screen && screen_is_open(view, screen);
}

void choose_screen(struct view *view)
{
    if (view->screen->choose)
        view->screen = view->screen->choose(view);
}

void go_to_tab(struct view *view, uint32_t key)
{
    const struct screen *screen = view_tab(view, key);
    if (screen && screen_is_open(view, screen))
        view->screen = screen;
    else if (screen)
        dialog_tell(&view->dialog, STYLE_ALARM,
                    "A vendor's controller gives neither its program nor its panel over "
                    "Modbus; use screens 2, 6 and 7.");
}

void next_tab(struct view *view, uint32_t key)
{
    size_t index = 0;
    while (all_screens[index]->digit != view->screen->digit)
        index++;
    do
        index = all_screens[index + 1] ? index + 1 : 0;
    while (!shows_tab(view, all_screens[index]));
    view->screen = all_screens[index];
}
