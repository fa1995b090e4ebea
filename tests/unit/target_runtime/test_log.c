/* The data log's ring, on a flash of three sectors, of which two count. */
#include <stdio.h>

#include "tests/unit/rig.h"

#define WRITER "[B1]\ntype = memory-write\ntrg = I1\nregisters = AI1\n"

static void record(struct rig *rig, int16_t value)
{
    rig->simulator.hosted.inputs.words[0] = value;
    for (uint8_t level = 2; level-- > 0;) {
        rig->simulator.hosted.inputs.bits[0] = level;
        rig_scan(rig, 1, 1000);
    }
}

struct run {
    int64_t first, last;
};

/* The log must hold numbers that rise one by one. An empty one runs from 1 to 0. */
static struct run run_in_log(struct rig *rig)
{
    struct log_table table;
    struct error error;
    assert_true(receive_log(&rig->device->client, &table, &error));
    assert_int_equal(table.damaged_count, 0);
    const int64_t first = table.row_count > 0 ? table.rows[0].values[0] : 1;
    const struct run run = {first, first + (int64_t)table.row_count - 1};
    for (size_t i = 0; i < table.row_count; i++) {
        assert_int_equal(table.rows[i].values[0], first + (int64_t)i);
        assert_string_equal(table.headings[table.rows[i].heading].columns[0].name, "AI1");
    }
    log_table_free(&table);
    return run;
}

/* A record takes 40 bytes and the heading 32, so a sector of 1024 with its header of 16 holds 24.
 */
TEST(the_oldest_sector_gives_way)
{
    struct rig *rig = rig_running(WRITER);
    for (int16_t value = 1; value <= 200; value++) {
        record(rig, value);
        if (value % 7 == 0)
            rig_restart(rig);
        const struct run run = run_in_log(rig);
        assert_int_equal(run.last, value);
        assert_int_equal(run.first, value <= 48 ? 1 : (value - 25) / 24 * 24 + 1);
    }
    rig_free(rig);
}

TEST(a_log_that_stops_when_full_loses_nothing_until_it_is_cleared)
{
    struct rig *rig = rig_running(WRITER "full = stop\n");
    struct error error;
    for (int16_t value = 1; value <= 80; value++) {
        record(rig, value);
        assert_int_equal(rig_get(rig, "B1"), value <= 48);
    }
    assert_int_equal(run_in_log(rig).first, 1);
    assert_true(send_command(&rig->device->client, PLC_SERVICE_CLEAR_LOG, &error));
    rig_restart(rig);
    record(rig, 500);
    assert_int_equal(run_in_log(rig).first, 500);
    rig_free(rig);
}

TEST(a_power_cut_costs_no_more_than_the_record_under_way)
{
    static uint8_t flash[RIG_FLASH_SIZE];
    struct rig *rig = rig_running(WRITER);
    unsigned total = 0;
    for (int16_t value = 1; value <= 100; value++) {
        memcpy(flash, rig->simulator.flash, sizeof flash);
        for (unsigned cuts = 0; rig->cut_at == NEVER; cuts++, total++) {
            memcpy(rig->simulator.flash, flash, sizeof flash);
            rig_restart(rig);
            rig->flash_operations = 0;
            rig->cut_at = cuts / TEAR_COUNT;
            rig->tear = (enum tear)(cuts % TEAR_COUNT);
            record(rig, value);
            if (rig->flash_operations <= rig->cut_at)
                break;
            rig_restart(rig);
            const struct run run = run_in_log(rig);
            assert_in_range(run.last, value - 1, value);
            assert_in_range(run.first, 1, value > 24 ? value - 24 : 1);
            record(rig, (int16_t)(run.last + 1));
            assert_int_equal(run_in_log(rig).last, run.last + 1);
        }
        rig_restart(rig);
    }
    printf("# %u power cuts during a record\n", total);
    assert_true(total > 2500);
    rig_free(rig);
}

RUN_TESTS(CASE(the_oldest_sector_gives_way),
          CASE(a_log_that_stops_when_full_loses_nothing_until_it_is_cleared),
          CASE(a_power_cut_costs_no_more_than_the_record_under_way))
