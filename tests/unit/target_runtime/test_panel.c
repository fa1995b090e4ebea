/* What must hold on every page of the panel, for every block type and whatever is pressed. */
#include <stdio.h>
#include <stdlib.h>

#include "model/blocks/reference.h"
#include "model/program/block_types.h"
#include "target_runtime/base/utf8.h"
#include "target_runtime/blocks/compounds.h"
#include "target_runtime/panel/menu_texts.h"
#include "tests/unit/rig.h"

#define LANGUAGES 5U
#define KEYS_A_TYPE 4000U

static struct plc_panel *panel_of(struct rig *rig)
{
    return &rig->simulator.plc.panel;
}

static void press(struct rig *rig, uint16_t keys)
{
    plc_panel_press(panel_of(rig), (struct plc_press){keys, 100});
}

TEST(all_words_exist_and_fit_in_each_language)
{
#define ENTRY(name, text) plc_words_##name,
    const char *const all[] = {PLC_WORDS(ENTRY)};
    for (size_t i = 0; i < PLC_COUNT(all); i++) {
        for (unsigned language = 0; language < LANGUAGES; language++) {
            const struct plc_reader words = plc_menu_texts_in(all[i], language);
            struct plc_pen pen = plc_dry_pen();
            plc_pen_utf8(&pen, words);
            assert_true(language == 0 || words.at != (const uint8_t *)all[i]);
            assert_in_range(pen.column, 1, all[i] == plc_words_weekdays ? 28 : PLC_COLUMNS);
        }
    }
}

static size_t widest_form(const struct plc_field *field)
{
    static const uint8_t zeros[UINT8_MAX + PLC_COMPOUND_MAX];
    const unsigned decimals = field->format == PLC_DEGREES || field->format == PLC_HUNDREDTHS ||
                                      field->flags & PLC_FIELD_ANALOG
                                  ? 2
                                  : 0;
    const struct plc_form form = plc_field_form(field, 0, zeros, decimals);
    size_t widest = strlen(form.spelled.text);
    for (unsigned i = 0; i < form.choice_count; i++)
        widest = strlen(form.choices[i]) > widest ? strlen(form.choices[i]) : widest;
    return widest + (field->format == PLC_TIME ? 1 : 0); /* 999:59h */
}

TEST(every_parameter_has_a_row_that_fits)
{
    const struct plc_block_type *type = NULL;
    unsigned faults = 0;
    for (size_t i = 0; (type = block_type_at(i)); i++) {
        for (const struct plc_field *field = type->fields;
             field && field < type->fields + type->field_count; field++) {
            const bool is_missing =
                field->role == PLC_PARAMETER && !plc_is_text(field) && !field->label;
            if (is_missing ||
                (field->label &&
                 strlen(plc_row_label(field, 0).text) + 1 + widest_form(field) > PLC_COLUMNS)) {
                printf("%s.%s %s\n", type->name, field->name,
                       is_missing ? "has no label" : "is too wide");
                faults++;
            }
            /* These fill a sheet, so only their like may come before them. */
            if (field > type->fields && (field->format == PLC_CAM || field->format == PLC_ENTRY))
                assert_int_equal(field[-1].format, field->format);
        }
    }
    assert_int_equal(faults, 0);
}

/* The type's own example, with a message whose fields take keys. */
static struct rig *rig_for(const struct plc_block_type *type)
{
    char *example = example_of(type);
    struct text program = {0};
    text_print(&program,
               "%s\n[B20]\ntype = message-text\nticker = char\nline1 = \"水位 {AF99:6.1:edit} "
               "{B20.priority:edit} and {F99:on|off:ok}\"\nline6 = \"{time} {AF99:bar -5 5}\"\n",
               example);
    struct rig *rig = rig_running(program.data);
    text_free(&program);
    free(example);
    return rig;
}

/* Fails unless all parameters are valid. Returns their bytes. */
static struct text parameters_of(const struct plc_engine *engine)
{
    struct text bytes = {0};
    for (struct plc_walk walk = plc_walk_of(&engine->image); plc_walk_next(&walk);) {
        const uint8_t *data = engine->memory + walk.block.data;
        for (uint8_t i = 0; i < walk.block.type->field_count; i++) {
            const struct plc_field *field = &walk.block.type->fields[i];
            if (field->role != PLC_PARAMETER || plc_is_text(field) ||
                plc_setting_of(&walk.block, i).follows)
                continue;
            assert_true(plc_is_compound(field)
                            ? plc_compound_is_valid(field, data + field->offset)
                            : plc_field_allows(field, plc_load(data + field->offset, field->type)));
            text_add(&bytes, data + field->offset,
                     plc_is_compound(field) ? field->max : plc_type_size(field->type));
        }
    }
    return bytes;
}

static void assert_same_parameters(const struct plc_engine *engine, struct text *before,
                                   const char *type_name)
{
    struct text after = parameters_of(engine);
    if (!text_equal(before, &after))
        fail_msg("a parameter of %s has changed", type_name);
    text_free(&after);
    text_free(before);
}

TEST(a_form_that_is_turned_there_and_back_keeps_its_value)
{
    const struct plc_block_type *type = NULL;
    for (size_t i = 0; (type = block_type_at(i)); i++) {
        struct rig *rig = rig_for(type);
        struct text before = parameters_of(panel_of(rig)->engine);
        press(rig, PLC_KEY_ESC);
        press(rig, PLC_KEY_DOWN);
        press(rig, PLC_KEY_OK);
        for (unsigned sheet = 0; sheet < 8; sheet++, press(rig, PLC_KEY_DOWN)) {
            press(rig, PLC_KEY_OK);
            if (panel_of(rig)->notice) /* there is nothing to edit */
                continue;
            /* Every row counts as turned. The place after a table's end would lengthen it. */
            for (unsigned row = 0; row < PLC_FORM_ROWS; row++) {
                const struct plc_form *form = &panel_of(rig)->editor.forms[row];
                if (form->shape != PLC_SHAPE_FIXED &&
                    (form->shape != PLC_SHAPE_BITS || panel_of(rig)->rows[row].part < 2))
                    panel_of(rig)->editor.turned_rows |= (uint8_t)(1U << row);
            }
            press(rig, PLC_KEY_OK);
            assert_null(panel_of(rig)->notice);
        }
        assert_same_parameters(panel_of(rig)->engine, &before, type->name);
        rig_free(rig);
    }
}

static void assert_whole(const struct plc_grid *grid)
{
    assert_true(!grid->has_cursor ||
                (grid->cursor_row < PLC_ROWS && grid->cursor_column < PLC_COLUMNS));
    for (unsigned row = 0; row < PLC_ROWS; row++) {
        unsigned column = 0;
        while (column < PLC_COLUMNS) {
            const uint16_t cell = grid->cells[row][column];
            assert_false(plc_is_control(cell));
            assert_true(
                plc_cells_of(cell) == 1 ||
                (column + 1 < PLC_COLUMNS && grid->cells[row][column + 1] == PLC_CELL_COVERED));
            column += plc_cells_of(cell);
        }
    }
}

static void press_at_random(struct rig *rig, uint32_t *seed)
{
    static const uint16_t usual[] = {PLC_KEY_UP,   PLC_KEY_UP,   PLC_KEY_DOWN,  PLC_KEY_DOWN,
                                     PLC_KEY_DOWN, PLC_KEY_LEFT, PLC_KEY_RIGHT, PLC_KEY_RIGHT,
                                     PLC_KEY_OK,   PLC_KEY_OK,   PLC_KEY_OK,    PLC_KEY_ESC};
    struct plc_engine *engine = panel_of(rig)->engine;
    for (unsigned i = 0; i < KEYS_A_TYPE; i++) {
        const uint32_t luck = next_random(seed) >> 8;
        const uint16_t keys =
            luck % 50 == 0 ? (uint16_t)next_random(seed) : usual[luck % PLC_COUNT(usual)];
        struct plc_grid grid;
        plc_panel_press(panel_of(rig), (struct plc_press){keys, luck % 7 == 0 ? 3000 : 100});
        rig_scan(rig, 1, 100000);
        plc_panel_draw(panel_of(rig), &grid);
        assert_whole(&grid);
        if (i % 200 == 0) { /* or it would spend its time locked out, stopped or in one corner */
            memset(engine->settings.password, 0, sizeof engine->settings.password);
            assert_int_equal(plc_run(engine), PLC_OK);
            plc_panel_init(panel_of(rig), engine);
        }
    }
}

TEST(random_keys_stay_in_the_grid_and_store_only_valid_values)
{
    const struct plc_block_type *type = NULL;
    uint32_t seed = 4;
    unsigned edits = 0;
    for (size_t i = 0; (type = block_type_at(i)); i++) {
        struct rig *rig = rig_for(type);
        const struct plc_engine *engine = panel_of(rig)->engine;
        press_at_random(rig, &seed);
        struct text before = parameters_of(engine);
        rig_restart(rig);
        assert_same_parameters(engine, &before, type->name);
        assert_in_range(engine->settings.unit, 0, 247);
        assert_in_range(engine->settings.display.language, 0, LANGUAGES - 1);
        assert_true(plc_summer_rule_is_valid(&engine->clock.rule));

        struct source *downloaded = source_of_string(rig_source(rig));
        if (!source_is_valid(downloaded))
            fail_msg("this has faults:\n%s", rig_source(rig));
        edits += engine->edits.count;
        source_free(downloaded);
        rig_free(rig);
    }
    assert_true(edits > 100); /* the keys did reach the editors */
}

TEST(a_power_cut_leaves_the_old_address_or_the_new)
{
    static const uint16_t keys[] = {PLC_KEY_ESC,  PLC_KEY_DOWN, PLC_KEY_DOWN, PLC_KEY_OK,
                                    PLC_KEY_DOWN, PLC_KEY_OK,   PLC_KEY_UP,   PLC_KEY_OK};
    bool was_cut = true;
    for (unsigned cut = 0; was_cut; cut++) {
        struct rig *rig = rig_running("[outputs]\nQ1 = hi\n");
        rig->flash_operations = 0;
        rig->cut_at = cut / TEAR_COUNT;
        rig->tear = (enum tear)(cut % TEAR_COUNT);
        for (size_t i = 0; i < PLC_COUNT(keys); i++)
            press(rig, keys[i]);
        was_cut = rig->flash_operations > cut / TEAR_COUNT;
        rig_restart(rig);
        const struct plc_engine *engine = panel_of(rig)->engine;
        assert_true(engine->settings.unit == 101 || (was_cut && engine->settings.unit == 0));
        assert_true(engine->running && engine->fault == PLC_OK && (was_cut || cut > 0));
        rig_free(rig);
    }
}

RUN_TESTS(CASE(all_words_exist_and_fit_in_each_language), CASE(every_parameter_has_a_row_that_fits),
          CASE(a_form_that_is_turned_there_and_back_keeps_its_value),
          CASE(random_keys_stay_in_the_grid_and_store_only_valid_values),
          CASE(a_power_cut_leaves_the_old_address_or_the_new))
