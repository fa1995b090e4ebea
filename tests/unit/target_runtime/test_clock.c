/* The calendar, summer time, and the blocks that go by the clock. */
#include <stdlib.h>
#include <time.h>

#include "model/values/calendar.h"
#include "protocol/services/clock.h"
#include "tests/unit/rig.h"

#define YEAR_2000 946684800

static uint32_t moment_of(const char *text)
{
    uint32_t seconds = 0;
    struct error error;
    assert_true(moment_read(text, &seconds, &error));
    return seconds;
}

static void set_clock(struct rig *rig, uint32_t wall)
{
    struct error error;
    assert_true(send_time(&rig->device->client, wall, &error));
}

TEST(every_day_of_the_century_agrees_with_the_c_library)
{
    for (uint32_t day = 0; day < PLC_CLOCK_END / PLC_DAY; day++) {
        const time_t seconds = YEAR_2000 + (time_t)day * PLC_DAY;
        struct tm expected;
        gmtime_r(&seconds, &expected);
        const struct plc_date date = plc_date_of(day);
        assert_int_equal(date.year + 100, expected.tm_year);
        assert_int_equal(date.month - 1, expected.tm_mon);
        assert_int_equal(date.day, expected.tm_mday);
        assert_int_equal(plc_weekday_of(day), expected.tm_wday);
        assert_int_equal(plc_day_of(date), day);
    }
}

/* Each zone is given to the C library as if its standard time were UTC. */
TEST(summer_time_agrees_with_the_c_library)
{
    static const char *const rules[][2] = {
        {"eu", "STD0DST,M3.5.0/2,M10.5.0/3"},
        {"uk", "STD0DST,M3.5.0/1,M10.5.0/2"},
        {"us", "STD0DST,M3.2.0/2,M11.1.0/2"},
        {"first sun oct 02:00 to first sun apr 02:00 by 30m", "STD0DST-0:30,M10.1.0/2,M4.1.0/2"},
        {"22 mar 00:00 to 22 sep 00:00 by 1h", "STD0DST,J81/0,J265/0"},
        {"none", "STD0"},
    };
    for (size_t i = 0; i < PLC_COUNT(rules); i++) {
        struct plc_summer_rule rule;
        struct error error;
        assert_true(summer_rule_read(rules[i][0], &rule, &error));
        assert_string_equal(summer_rule_text(&rule).text, rules[i][0]);
        setenv("TZ", rules[i][1], 1);
        tzset();
        uint32_t steady = 0;
        for (uint32_t standard = moment_of("2023-01-01 00:00");
             standard < moment_of("2030-01-01 00:00"); standard += 1800) {
            const time_t seconds = YEAR_2000 + (time_t)standard;
            struct tm expected;
            localtime_r(&seconds, &expected);
            const struct plc_civil_time time = plc_civil_time_at(&rule, standard);
            assert_int_equal(time.wall, standard + expected.tm_gmtoff);
            assert_true(time.steady >= steady && time.steady >= time.wall);
            steady = time.steady;
        }
    }
}

static int64_t count_switchings(const char *timer, const char *night)
{
    struct text program = {0};
    struct error error;
    text_print(&program, "[B1]\n%s\n[B2]\ntype = UDCF\ncnt = B1\n", timer);
    struct rig *rig = rig_running(program.data);
    assert_true(send_summer_rule(&rig->device->client, &plc_named_rule_at(1)->rule, &error));
    set_clock(rig, moment_of(night));
    rig_scan(rig, 6 * 3600, 1000000);
    const int64_t count = rig_get(rig, "B2.count");
    rig_free(rig);
    text_free(&program);
    return count;
}

TEST(a_point_at_half_past_two_acts_once_on_both_nights)
{
    static const char *const timers[] = {
        "type = weekly-timer\ncam1 = sun 02:30 04:00",
        "type = weekly-timer\ncam1 = sun 02:30 -\npulse = yes",
        "type = scheduler\nentry1 = daily 02:30:00 on\nentry2 = daily 04:00:00 off",
    };
    for (size_t i = 0; i < PLC_COUNT(timers); i++) {
        assert_int_equal(count_switchings(timers[i], "2026-03-29 00:00"), 1);
        assert_int_equal(count_switchings(timers[i], "2026-10-25 00:00"), 1);
    }
    assert_int_equal(
        count_switchings("type = weekly-timer\ncam1 = sun 02:15 02:45", "2026-10-25 00:00"), 1);
}

TEST(a_clock_without_a_battery_counts_once_it_is_set)
{
    struct rig *rig = rig_running("[B1]\ntype = weekly-timer\ncam1 = daily 00:00 12:00\n");
    struct device_clock clock;
    struct error error;
    rig->simulator.hosted.port.read_clock = NULL;
    rig->simulator.hosted.port.write_clock = NULL;
    rig_restart(rig);
    rig_scan(rig, 10, 1000);
    assert_int_equal(rig_get(rig, "B1"), 0);
    assert_true(rig->device->state.lacks_time);

    set_clock(rig, moment_of("2026-12-31 23:59:50"));
    rig_scan(rig, 120000, 720000);
    assert_true(read_clock(&rig->device->client, &clock, &error));
    assert_string_equal(moment_text(clock.wall).text, "2027-01-01 23:59:50");
    rig_scan(rig, 10, 1000000);
    assert_int_equal(rig_get(rig, "B1"), 1);
    assert_false(rig->device->state.lacks_time);
    rig_free(rig);
}

/* Rises and sets in UTC, from the US Naval Observatory's tables for 2019. */
TEST(the_sun_rises_and_sets_within_a_minute_and_a_half)
{
    static const struct {
        int lon, lat;
        const char *when;
        bool rises;
    } events[] = {
        {-150, -60, "2019-02-21T05:37", false}, {-150, -60, "2019-02-21T14:51", true},
        {-150, -60, "2019-03-21T04:13", false}, {-150, -60, "2019-03-21T16:03", true},
        {-150, -60, "2019-04-21T02:42", false}, {-150, -60, "2019-04-21T17:17", true},
        {-150, -60, "2019-06-21T00:58", false}, {-150, -60, "2019-06-21T19:06", true},
        {-150, -60, "2019-08-21T02:42", false}, {-150, -60, "2019-08-21T17:23", true},
        {-150, -60, "2019-09-21T03:54", false}, {-150, -60, "2019-09-21T15:51", true},
        {-150, -60, "2019-10-21T05:07", false}, {-150, -60, "2019-10-21T14:21", true},
        {-150, -60, "2019-12-21T07:24", false}, {-150, -60, "2019-12-21T12:32", true},
        {-81, 29, "2019-02-21T11:57", true},    {-81, 29, "2019-02-21T23:18", false},
        {-81, 29, "2019-03-21T11:27", true},    {-81, 29, "2019-03-21T23:36", false},
        {-81, 29, "2019-04-21T10:52", true},    {-81, 29, "2019-04-21T23:54", false},
        {-81, 29, "2019-06-21T00:26", false},   {-81, 29, "2019-06-21T10:26", true},
        {-81, 29, "2019-08-21T10:56", true},    {-81, 29, "2019-08-21T23:58", false},
        {-81, 29, "2019-09-21T11:12", true},    {-81, 29, "2019-09-21T23:22", false},
        {-81, 29, "2019-10-21T11:29", true},    {-81, 29, "2019-10-21T22:48", false},
        {-81, 29, "2019-12-21T12:13", true},    {-81, 29, "2019-12-21T22:31", false},
        {0, 60, "2019-02-21T07:22", true},      {0, 60, "2019-02-21T17:06", false},
        {0, 60, "2019-03-21T06:00", true},      {0, 60, "2019-03-21T18:16", false},
        {0, 60, "2019-04-21T04:27", true},      {0, 60, "2019-04-21T19:32", false},
        {0, 60, "2019-06-21T02:36", true},      {0, 60, "2019-06-21T21:28", false},
        {0, 60, "2019-08-21T04:28", true},      {0, 60, "2019-08-21T19:37", false},
        {0, 60, "2019-09-21T05:41", true},      {0, 60, "2019-09-21T18:04", false},
        {0, 60, "2019-10-21T06:53", true},      {0, 60, "2019-10-21T16:35", false},
        {0, 60, "2019-12-21T09:02", true},      {0, 60, "2019-12-21T14:54", false},
    };
    for (size_t i = 0; i < PLC_COUNT(events); i++) {
        struct rig *rig = rig_running(
            word_of("[B1]\ntype = astro-clock\nlon = %d\nlat = %d\n", events[i].lon, events[i].lat)
                .text);
        for (unsigned after = 0; after < 2; after++) {
            set_clock(rig, moment_of(events[i].when) - 90 + 180 * after);
            rig_scan(rig, 1, 1000);
            assert_int_equal(rig_get(rig, "B1"), after == events[i].rises);
        }
        rig_free(rig);
    }
}

/* At 78 degrees north the sun stays up from late April to late August, and down all December. */
TEST(polar_days_and_nights_have_no_seams)
{
    struct rig *rig = rig_running(
        "[B1]\ntype = astro-clock\nlat = 78.22\nlon = 15.63\nzone = 1\nts_offset = -30m\n");
    for (unsigned is_summer = 0; is_summer < 2; is_summer++) {
        set_clock(rig, moment_of(is_summer ? "2026-05-01 00:00" : "2026-12-01 00:00"));
        for (unsigned scan = 0; scan < 30 * 8640; scan++) {
            rig_scan(rig, 1, 10000000);
            assert_int_equal(rig->simulator.plc.engine.memory[PLC_OUTPUT_ADDRESS(1)], is_summer);
        }
        assert_int_equal(rig_get(rig, "B1.tr"), -1);
    }
    rig_free(rig);
}

RUN_TESTS(CASE(every_day_of_the_century_agrees_with_the_c_library),
          CASE(summer_time_agrees_with_the_c_library),
          CASE(a_point_at_half_past_two_acts_once_on_both_nights),
          CASE(a_clock_without_a_battery_counts_once_it_is_set),
          CASE(the_sun_rises_and_sets_within_a_minute_and_a_half),
          CASE(polar_days_and_nights_have_no_seams))
