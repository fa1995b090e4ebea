/* Rules that hold for every block type. */
#include <stdlib.h>

#include "model/blocks/reference.h"
#include "model/program/block_types.h"
#include "model/support/memory.h"
#include "tests/unit/rig.h"

/* A field or pin that broke one of these rules would be hidden by another, or overwrite one. */
static void check_field(const struct plc_block_type *type, unsigned index)
{
    const struct plc_field *field = &type->fields[index];
    const uint32_t size = plc_is_compound(field) ? field->max : plc_type_size(field->type);
    assert_int_equal(field_named(type, field->name), index);
    assert_non_null(field->doc);
    /* A board has only the indexes. */
    assert_ptr_equal(plc_listed_label(field), field->label);
    assert_true(field->format != PLC_CHOICE || plc_listed_choices(field) == field->choices);
    assert_true(plc_listed_min(field) == field->min && plc_listed_max(field) == field->max);
    assert_true(!plc_is_setting(field) || pin_index_of(type, field->name) == NOT_FOUND);
    if (field->offset == PLC_IN_FLASH)
        assert_true(field->role == PLC_FIXED && field->initial == 0);
    if (plc_is_text(field) || field->offset == PLC_IN_FLASH)
        return;
    assert_true(!plc_is_setting(field) || plc_field_allows(field, field->initial));
    assert_true(plc_is_compound(field) || (field->min >= plc_type_min(field->type) &&
                                           field->max <= plc_type_max(field->type)));
    assert_in_range(field->offset + size, plc_is_setting(field) ? 0 : type->state_offset + size,
                    plc_is_setting(field) ? type->state_offset : type->data_size);
}

TEST(the_catalog_is_consistent)
{
    const struct plc_block_type *type = NULL;
    size_t count = 0;
    for (; (type = block_type_at(count)); count++) {
        assert_ptr_equal(plc_type_of(plc_opcode_of(type)), type);
        assert_in_range(type->bit_pin_count, 0, PLC_HEAD_PINS + 16);
        for (unsigned i = 0; i < type->field_count; i++)
            check_field(type, i);
    }
    assert_int_equal(count, 84);
}

TEST(each_row_of_a_dialect_names_a_field)
{
    for (size_t i = 0; dialect_at(i); i++) {
        for (const struct vendor_range *row = dialect_at(i)->ranges; row->fields; row++) {
            for (const char *rest = row->fields; row->type && *rest;)
                assert_int_not_equal(field_index_of(row->type, take_word(&rest, " ").text),
                                     NOT_FOUND);
        }
        for (const struct vendor_default *row = dialect_at(i)->defaults; row->type; row++)
            assert_true(plc_field_allows(&row->type->fields[field_named(row->type, row->field)],
                                         row->value));
    }
}

TEST(each_example_is_free_of_warnings)
{
    for (size_t i = 0; block_type_at(i); i++) {
        char *example = example_of(block_type_at(i));
        struct source *source = source_of_string(example);
        if (source->findings.count > 0)
            fail_msg("%s: %s", block_type_at(i)->name, source->findings.items[0].message);
        source_free(source);
        free(example);
    }
}

/* Mostly one end of its range, or 0. */
static int64_t extreme(int64_t min, int64_t max, uint32_t *seed)
{
    const int64_t picks[] = {min,
                             max,
                             0,
                             1,
                             -1,
                             min + (int64_t)(next_random(seed) % 5000),
                             min + (int64_t)(next_random(seed) % (uint64_t)(max - min + 1))};
    return plc_clamp(picks[next_random(seed) / 256 % PLC_COUNT(picks)], min, max);
}

static void shake(struct rig *rig, const struct plc_block *block, uint32_t *seed)
{
    struct plc_engine *engine = &rig->simulator.plc.engine;
    const struct plc_block_type *type = block->type;
    for (unsigned i = 0; i < type->field_count; i++) {
        const struct plc_field *field = &type->fields[i];
        uint8_t *at = engine->memory + block->data + field->offset;
        if (plc_is_text(field) || (!plc_is_setting(field) && !plc_is_editable(field)) ||
            next_random(seed) / 256 % 16 > 0)
            continue;
        for (uint32_t byte = 0; plc_is_compound(field) && byte < field->max; byte++)
            at[byte] = (uint8_t)extreme(0, UINT8_MAX, seed);
        if (plc_is_number(field))
            plc_store(at, field->type,
                      next_random(seed) / 256 % 8 ? extreme(field->min, field->max, seed) : 0);
    }
    for (unsigned i = 0; i < 32; i++)
        rig->simulator.hosted.inputs.bits[i] = next_random(seed) / 256 % 4 == 0
                                                   ? !rig->simulator.hosted.inputs.bits[i]
                                                   : rig->simulator.hosted.inputs.bits[i];
    const struct plc_area *words = &engine->image.areas[engine->image.area_count - 3];
    for (unsigned i = 0; i < type->word_pin_count; i++)
        plc_store(engine->memory + plc_terminal_of(words, i).address, PLC_I32,
                  extreme(INT32_MIN, INT32_MAX, seed));
    if (next_random(seed) / 256 % 64 == 0)
        rig->simulator.clock_us = UINT64_C(1000000) * (uint64_t)extreme(0, PLC_CLOCK_END - 1, seed);
}

/* The sanitizers judge: no division by 0, no overflow and no index out of bounds. */
TEST(no_type_is_upset_by_extreme_values)
{
    static const uint32_t cycles_us[] = {1000, 1000, 17000, 1000000, 3000000000U};
    uint32_t seed = 1;
    for (size_t i = 0; block_type_at(i); i++) {
        const struct plc_block_type *type = block_type_at(i);
        struct text program = {0};
        text_print(&program, "[program]\ndialect = apb\n[B1]\ntype = %s\n", type->name);
        for (unsigned pin = 0; pin < type->bit_pin_count; pin++)
            text_print(&program, "%s = I%u%u\n", type->bit_pins[pin].name, pin / 10, pin % 10);
        for (unsigned pin = 0; pin < type->word_pin_count && type != &plc_math_error; pin++)
            text_print(&program, "%s = DW%u\n", type->word_pins[pin].name, pin);
        struct rig *rig = rig_running(program.data);
        const struct plc_engine *engine = &rig->simulator.plc.engine;
        struct plc_block block;
        assert_int_equal(engine->image.areas[engine->image.area_count - 3].type, PLC_I32);
        for (unsigned round = 0; round < 4000 && plc_find_block(&engine->image, 1, &block);
             round++) {
            shake(rig, &block, &seed);
            rig_scan(rig, 1, cycles_us[next_random(&seed) / 256 % PLC_COUNT(cycles_us)]);
            assert_in_range(engine->memory[PLC_OUTPUT_ADDRESS(1)], 0, 1);
        }
        rig_free(rig);
        text_free(&program);
    }
}

RUN_TESTS(CASE(the_catalog_is_consistent), CASE(each_row_of_a_dialect_names_a_field),
          CASE(each_example_is_free_of_warnings), CASE(no_type_is_upset_by_extreme_values))
