/* The pages that every program has: the status, the clock, and one for each kind of terminal. */
#include "target_runtime/base/utf8.h"
#include "target_runtime/panel/pages.h"
#include "target_runtime/panel/terminals.h"

enum {
    STATUS,
    CLOCK,
    FIRST_AREA
};

static void draw_status(const struct plc_panel *panel, struct plc_grid *grid)
{
    enum {
        STATE_COLUMN = 11
    };
    const struct plc_engine *engine = panel->engine;
    struct plc_pen pen = plc_pen_at(grid, 0, 0);
    if (plc_has_program(engine))
        plc_pen_utf8(&pen, engine->image.name);
    else
        plc_say(panel, &pen, plc_words_no_program);
    const bool splits_wide = pen.row[STATE_COLUMN] == PLC_CELL_COVERED;
    pen.column = splits_wide ? STATE_COLUMN - 1 : STATE_COLUMN;
    plc_pen_text(&pen, splits_wide ? "  " : " ");
    plc_pen_text(&pen, engine->running ? " RUN" : "STOP");

    plc_draw_base_unit(engine, engine->image.by_role[PLC_AREA_INPUTS], grid, 1);
    plc_draw_base_unit(engine, engine->image.by_role[PLC_AREA_OUTPUTS], grid, 2);
    if (engine->fault != PLC_OK) {
        plc_say_row(panel, grid, 3, plc_notice_of(engine->fault));
    } else if (engine->force_count > 0) {
        pen = plc_grid_row(grid, 3, plc_digits_text(engine->force_count, 1).text);
        plc_say(panel, &pen, plc_words_forced);
    } else if (plc_lacks_time(engine)) {
        plc_say_row(panel, grid, 3, plc_words_no_time);
    }
}

static void draw_clock(const struct plc_panel *panel, struct plc_grid *grid)
{
    const struct plc_clock *clock = &panel->engine->clock;
    if (!clock->is_set) {
        plc_say_row(panel, grid, 0, plc_words_no_time);
        return;
    }
    /* Each day has two characters. */
    struct plc_reader days =
        plc_menu_texts_in(plc_words_weekdays, panel->engine->settings.display.language);
    for (unsigned i = 2 * plc_weekday_of(clock->time.wall / PLC_DAY); i > 0; i--)
        plc_read_utf8(&days);
    struct plc_pen pen = plc_pen_at(grid, 0, 0);
    plc_pen_put(&pen, plc_read_utf8(&days));
    plc_pen_put(&pen, plc_read_utf8(&days));
    plc_pen_put(&pen, ' ');
    plc_pen_text(&pen, plc_clock_text(clock->time.wall).text);
    plc_grid_row(grid, 1, plc_day_text(clock->time.wall).text);
    if (clock->time.wall != clock->standard)
        plc_say_row(panel, grid, 2, plc_words_summer);
}

/* NULL unless page `index` is an area's. */
static const struct plc_area *area_on(const struct plc_image *image, unsigned index)
{
    for (uint32_t i = 0, page = FIRST_AREA; i < image->area_count; i++) {
        const uint8_t role = image->areas[i].role;
        if ((plc_role_is_input(role) || plc_role_is_output(role) || role == PLC_AREA_FLAGS) &&
            page++ == index)
            return &image->areas[i];
    }
    return NULL;
}

unsigned plc_count_value_pages(const struct plc_engine *engine)
{
    unsigned count = FIRST_AREA;
    while (count < UINT8_MAX && area_on(&engine->image, count))
        count++;
    return count;
}

unsigned plc_count_value_screens(const struct plc_engine *engine, unsigned index)
{
    const struct plc_area *area = area_on(&engine->image, index);
    const unsigned rows = area ? plc_count_area_rows(engine, area) : 0;
    return rows > 0 ? (rows + PLC_ROWS - 1) / PLC_ROWS : 1;
}

void plc_draw_value_page(struct plc_panel *panel, unsigned index, struct plc_grid *grid)
{
    const struct plc_area *area = area_on(&panel->engine->image, index);
    if (area)
        plc_draw_area(panel->engine, area, PLC_ROWS * panel->home.scroll, grid);
    else if (index == CLOCK)
        draw_clock(panel, grid);
    else
        draw_status(panel, grid);
}
