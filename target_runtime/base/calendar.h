/* Dates from 2000 to 2099, in which every fourth year is a leap year, and summer-time rules. */
#ifndef PLC_BASE_CALENDAR_H
#define PLC_BASE_CALENDAR_H

#include <stdbool.h>
#include <stdint.h>

/* Days and seconds count from 2000-01-01 00:00, which was a Saturday. */
#define PLC_FIRST_YEAR 2000U
#define PLC_YEARS 100U
#define PLC_MINUTE 60U
#define PLC_HOUR 3600U
#define PLC_DAY 86400U
#define PLC_CLOCK_END 3155760000U /* 2100-01-01 */

struct plc_date {
    uint8_t year;  /* after PLC_FIRST_YEAR */
    uint8_t month; /* from 1 */
    uint8_t day;   /* from 1 */
};

struct plc_time_of_day {
    uint8_t hour, minute, second;
};

/* Weekdays count from Sunday, as the vendors' bit masks do. */
static inline unsigned plc_weekday_of(uint32_t day)
{
    return (day + 6) % 7;
}

unsigned plc_days_in_month(unsigned year, unsigned month);
bool plc_date_is_valid(struct plc_date date);
/* A day past the end of its month counts as the last. A month outside 1 to 12 is the nearest. */
uint32_t plc_day_of(struct plc_date date);
struct plc_date plc_date_of(uint32_t day);

bool plc_time_of_day_is_valid(struct plc_time_of_day time);
uint32_t plc_seconds_of(struct plc_time_of_day time);
struct plc_time_of_day plc_time_of_day_at(uint32_t seconds);

#define PLC_LAST_WEEK 5U

/* When the clocks change, by what they show just before. */
struct plc_changeover {
    uint8_t month;
    uint8_t week; /* 1 to 4, PLC_LAST_WEEK, or 0 where `day` is a day of the month */
    uint8_t day;  /* a weekday */
    uint8_t hour, minute;
};

/* Stored and sent as it is. All zeros is no summer time. */
struct plc_summer_rule {
    struct plc_changeover start, end;
    uint8_t shift_minutes;
};

struct plc_named_rule {
    const char *name;
    struct plc_summer_rule rule;
};

/* The first is "none". NULL past the last. */
const struct plc_named_rule *plc_named_rule_at(unsigned index);
/* NULL for a custom one. */
const char *plc_summer_rule_name(const struct plc_summer_rule *rule);
bool plc_summer_rule_is_valid(const struct plc_summer_rule *rule);

/* What the clocks show, and what schedules go by, at one moment of standard time. */
struct plc_civil_time {
    uint32_t wall;
    uint32_t steady; /* the same, but it waits through the hour that autumn repeats */
};

struct plc_civil_time plc_civil_time_at(const struct plc_summer_rule *rule, uint32_t standard);
/* A time that autumn repeats is taken as the first of the two. */
uint32_t plc_standard_time_at(const struct plc_summer_rule *rule, uint32_t wall);

#endif
