/* Parameters that are tied to the variable memory: flash wear, power cuts, and the verifier. */
#include <zlib.h>

#include "protocol/device/capabilities.h"
#include "target_runtime/engine/ties.h"
#include "tests/unit/rig.h"

#define SECOND_US 1000000U

static const char tied[] = "[program]\ndialect = logo\n[B1]\ntype = on-delay\ntrg = V9.0\nt = 5s\n"
                           "[B2]\ntype = up-down-counter\ncnt = I1\non = 65535\n"
                           "[variables]\nVW0 = B1.t\nVD2 = B2.on\nVW6 = B1.ta\n";

static void write_every_second(struct rig *rig, uint32_t seconds, bool changes)
{
    for (uint32_t i = 0; i < seconds; i++) {
        rig_set(rig, "VW0", changes ? 1 + i % 9000 : 700);
        rig_scan(rig, 1, SECOND_US);
    }
}

TEST(a_master_that_repeats_a_value_costs_no_flash)
{
    struct rig *rig = rig_running(tied);
    write_every_second(rig, 1, false);
    const uint32_t before = rig->bytes_written;
    write_every_second(rig, 1000, false);
    assert_int_equal(rig->bytes_written, before);
    rig_restart(rig);
    assert_int_equal(rig_get(rig, "B1.t"), 7000);
    rig_free(rig);
}

/* docs/store.md allows for twelve changes and thirty events an hour, and a move copies some more.
 */
TEST(a_master_that_keeps_changing_it_is_obeyed_but_rationed)
{
    struct rig *rig = rig_running(tied);
    write_every_second(rig, 1000, true);
    const uint32_t before = rig->bytes_written;
    rig_set(rig, "VD2", 42);
    write_every_second(rig, 3600, true);
    assert_in_range(rig->bytes_written - before, 1, 2000);
    assert_int_equal(rig_get(rig, "B1.t"), 36000);

    /* The other parameter has had its turn. */
    rig_restart(rig);
    assert_int_equal(rig_get(rig, "B2.on"), 42);
    rig_free(rig);
}

TEST(stop_and_a_warning_of_power_failure_store_what_is_waiting)
{
    for (unsigned stops = 0; stops < 2; stops++) {
        struct rig *rig = rig_running(tied);
        write_every_second(rig, PLC_TIE_BURST + 50, true);
        assert_null(strstr(rig_source(rig), "t = 2.5s"));
        (stops ? plc_stop : plc_engine_power_down)(&rig->simulator.plc.engine);
        rig_restart(rig);
        assert_int_equal(rig_get(rig, "VW0"), 250);
        assert_non_null(strstr(rig_source(rig), "t = 2.5s"));
        rig_free(rig);
    }
}

/* 0x0000FFFF to 0x000F423F passes through 0x000FFFFF, which is out of range. */
TEST(half_of_a_value_is_neither_used_nor_stored)
{
    struct rig *rig = rig_running(tied);
    rig_set(rig, "VW2", 0x000F);
    rig_scan(rig, 5, 100000);
    assert_int_equal(rig_get(rig, "B2.on"), 65535);
    rig_set(rig, "VW4", 0x423F);
    assert_int_equal(rig_get(rig, "B2.on"), 999999);

    rig_set(rig, "VW2", 0);
    rig_scan(rig, 5, 100000);
    rig_restart(rig);
    assert_int_equal(rig_get(rig, "VD2"), 999999);
    rig_free(rig);
}

/* Opens a copy with one byte changed, which lies `offset` past `part`. */
static enum plc_status open_changed(const struct image *good, const void *part, size_t offset,
                                    uint8_t value)
{
    struct text copy = text_copy(&good->bytes);
    uint8_t *bytes = (uint8_t *)copy.data;
    struct plc_image view;
    bytes[(size_t)((const uint8_t *)part - good->view.bytes) + offset] = value;
    plc_store_le32(bytes + PLC_HEADER_CRC,
                   (uint32_t)crc32(0, bytes + PLC_HEADER_HASH, (uInt)copy.size - PLC_HEADER_HASH));
    const enum plc_status status =
        plc_image_open(&view, bytes, (uint32_t)copy.size, PLC_MEMORY_MAX);
    text_free(&copy);
    return status;
}

TEST(the_verifier_checks_every_operand_of_a_link)
{
#define AT(member) offsetof(struct plc_link, member)
    static const struct {
        size_t offset;
        uint8_t value;
        enum plc_status status;
    } cases[] = {
        {AT(offset), 8, PLC_OK},
        {AT(offset) + 1, 4, PLC_IMAGE_INVALID},
        {AT(type), PLC_I16, PLC_IMAGE_NEWER},
        {AT(kind), PLC_LINK_KINDS, PLC_IMAGE_NEWER},
        {AT(form), PLC_LINK_FORMS, PLC_IMAGE_NEWER},
        {AT(form), PLC_LINK_CAM_TIME, PLC_IMAGE_INVALID},
        {AT(source) + 1, 0, PLC_IMAGE_INVALID},
        {AT(source) + 1, 0xF0, PLC_IMAGE_INVALID},
        {AT(source_type), PLC_I16, PLC_IMAGE_INVALID},
        {AT(unit) + 2, 1, PLC_IMAGE_INVALID},
        {AT(block), 3, PLC_IMAGE_INVALID},
        {AT(field), 1, PLC_IMAGE_INVALID},
        {AT(field), 99, PLC_IMAGE_INVALID},
    };
    struct image image = image_of(tied);
    const struct plc_link *time = &image.view.links[1];
    const struct plc_trait *place =
        plc_find_trait(&image.view, PLC_TRAIT_VARIABLES, image.view.variables);
    assert_int_equal(time->kind, PLC_LINK_PARAMETER);
    for (size_t i = 0; i < PLC_COUNT(cases); i++)
        assert_int_equal(open_changed(&image, time, cases[i].offset, cases[i].value),
                         cases[i].status);
    /* The section's version; then a memory that reaches into the blocks' data, and none at all. */
    assert_int_equal(open_changed(&image, (const uint8_t *)image.view.links - 4, 0, 2),
                     PLC_IMAGE_NEWER);
    assert_int_equal(open_changed(&image, place, offsetof(struct plc_trait, value), 0x70),
                     PLC_IMAGE_INVALID);
    assert_int_equal(open_changed(&image, place, 0, 0), PLC_IMAGE_INVALID);
    text_free(&image.bytes);
}

TEST(a_runtime_without_it_is_refused_by_name_and_only_where_it_is_used)
{
    static const char *const programs[] = {"[program]\ndialect = logo\n[outputs]\nQ1 = I1\n", tied};
    struct rig *rig = rig_new();
    struct identity identity;
    struct error error;
    assert_true(read_identity(&rig->device->client, &identity, &error));
    identity.features &= (uint16_t)~PLC_FEATURE_VARIABLES;
    for (size_t uses = 0; uses < PLC_COUNT(programs); uses++) {
        struct text text = {0};
        text_print(&text, "%s", programs[uses]);
        struct source *source = source_of(text);
        struct image image = image_of(programs[uses]);
        assert_int_equal(
            device_can_run(&rig->device->client, &identity, &source->program, &image.view, &error),
            !uses);
        /* Such a runtime refuses a section that it does not know, should it find one in flash. */
        assert_int_equal(plc_le16(image.view.bytes + PLC_HEADER_SECTION_COUNT), 9 + uses);
        text_free(&image.bytes);
        source_free(source);
    }
    assert_non_null(strstr(error.message, "has no variable memory"));
    rig_free(rig);
}

RUN_TESTS(CASE(a_master_that_repeats_a_value_costs_no_flash),
          CASE(a_master_that_keeps_changing_it_is_obeyed_but_rationed),
          CASE(stop_and_a_warning_of_power_failure_store_what_is_waiting),
          CASE(half_of_a_value_is_neither_used_nor_stored),
          CASE(the_verifier_checks_every_operand_of_a_link),
          CASE(a_runtime_without_it_is_refused_by_name_and_only_where_it_is_used))
