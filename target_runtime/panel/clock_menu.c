/* "Clock . .": the date, the time and summer time. */
#include "target_runtime/engine/clock.h"
#include "target_runtime/panel/menu.h"

enum {
    DATE_ROW,
    TIME_ROW
};

/* What was left alone has gone on running meanwhile. */
static const char *set_clock(struct plc_panel *panel)
{
    const struct plc_editor *editor = &panel->editor;
    const struct plc_clock *clock = &panel->engine->clock;
    struct plc_date date;
    struct plc_time_of_day time;
    if (!plc_read_date_form(&editor->forms[DATE_ROW], &date) ||
        !plc_read_clock_form(&editor->forms[TIME_ROW], &time))
        return plc_words_out_of_range;
    if (editor->turned_rows == 0)
        return NULL;
    const unsigned given = clock->is_set ? editor->turned_rows : ~0U;
    const uint32_t day = given >> DATE_ROW & 1 ? plc_day_of(date) : clock->time.wall / PLC_DAY;
    const uint32_t seconds =
        given >> TIME_ROW & 1 ? plc_seconds_of(time) : clock->time.wall % PLC_DAY;
    return plc_notice_of(plc_set_clock(panel->engine, day * PLC_DAY + seconds));
}

/* Both rows either way, so that a clock that was never set does not start from half a time. */
static void open_date_and_time(struct plc_panel *panel)
{
    static const struct plc_dialog dialogs[] = {
        [DATE_ROW] =
            {plc_words_set_date, {NULL}, set_clock, plc_open_clock_menu, plc_open_clock_menu},
        [TIME_ROW] =
            {plc_words_set_time, {NULL}, set_clock, plc_open_clock_menu, plc_open_clock_menu},
    };
    const uint32_t wall = panel->engine->clock.time.wall;
    const struct plc_form forms[] = {
        [DATE_ROW] = plc_form_of(PLC_SHAPE_DIGITS, plc_day_text(wall).text),
        [TIME_ROW] = plc_form_of(PLC_SHAPE_DIGITS, plc_clock_text(wall).text)};
    plc_open_dialog(panel, &dialogs[panel->item], forms, PLC_COUNT(forms), panel->item);
}

/* "+ 03.5.00 02:00" */
static struct plc_form changeover_form(const char *sign, const struct plc_changeover *change)
{
    struct plc_form form = plc_form_of(PLC_SHAPE_DIGITS, sign);
    plc_value_text_add_number(&form.spelled, change->month, 2, 0);
    plc_value_text_add_part(&form.spelled, ".", change->week, 1);
    plc_value_text_add_part(&form.spelled, ".", change->day, 2);
    plc_value_text_add_part(&form.spelled, " ", change->hour, 2);
    plc_value_text_add_part(&form.spelled, ":", change->minute, 2);
    return form;
}

static struct plc_changeover read_changeover(const struct plc_form *form)
{
    return (struct plc_changeover){
        (uint8_t)plc_form_digits(form, 2, 2), (uint8_t)plc_form_digits(form, 5, 1),
        (uint8_t)plc_form_digits(form, 7, 2), (uint8_t)plc_form_digits(form, 10, 2),
        (uint8_t)plc_form_digits(form, 13, 2)};
}

static const char *set_custom_rule(struct plc_panel *panel)
{
    const struct plc_form *forms = panel->editor.forms;
    const int64_t shift = plc_form_digits(&forms[2], 0, 3);
    const struct plc_summer_rule rule = {read_changeover(&forms[0]), read_changeover(&forms[1]),
                                         (uint8_t)plc_clamp32(shift, 0, UINT8_MAX)};
    return plc_notice_of(plc_set_summer_rule(panel->engine, &rule));
}

static void open_custom_rule(struct plc_panel *panel)
{
    static const struct plc_dialog dialog = {
        plc_words_rule_parts, {NULL}, set_custom_rule, plc_open_clock_menu, plc_open_clock_menu};
    const struct plc_summer_rule *rule = &panel->engine->clock.rule;
    if (rule->shift_minutes == 0)
        rule = &plc_named_rule_at(1)->rule;
    struct plc_form forms[] = {
        changeover_form("+ ", &rule->start), changeover_form("- ", &rule->end),
        plc_form_of(PLC_SHAPE_DIGITS, plc_digits_text(rule->shift_minutes, 3).text)};
    plc_value_text_add(&forms[2].spelled, " min");
    plc_open_dialog(panel, &dialog, forms, PLC_COUNT(forms), 0);
}

static bool write_rule(const struct plc_panel *panel, unsigned index, struct plc_pen *pen)
{
    const struct plc_named_rule *rule = plc_named_rule_at(index);
    if (!rule && !plc_named_rule_at(index - 1))
        return false;
    plc_say(panel, pen, rule ? rule->name : plc_words_custom);
    return true;
}

static void choose_rule(struct plc_panel *panel)
{
    const struct plc_named_rule *rule = plc_named_rule_at(panel->item);
    if (!rule) {
        open_custom_rule(panel);
        return;
    }
    panel->notice = plc_notice_of(plc_set_summer_rule(panel->engine, &rule->rule));
    plc_open_clock_menu(panel);
}

static void open_rules(struct plc_panel *panel)
{
    static const struct plc_menu menu = {plc_words_summer, NULL, write_rule, choose_rule,
                                         plc_open_clock_menu};
    const char *name = plc_summer_rule_name(&panel->engine->clock.rule);
    unsigned index = 0;
    while (plc_named_rule_at(index) && plc_named_rule_at(index)->name != name)
        index++;
    plc_open_menu(panel, &menu, index);
}

void plc_open_clock_menu(struct plc_panel *panel)
{
    static const struct plc_item items[] = {[DATE_ROW] = {plc_words_set_date, open_date_and_time},
                                            [TIME_ROW] = {plc_words_set_time, open_date_and_time},
                                            {plc_words_summer, open_rules},
                                            {0}};
    static const struct plc_menu menu = {.items = items, .back = plc_open_function_page};
    plc_open_menu(panel, &menu, 0);
}
