#include "target_runtime/ladder/clock_words.h"

#include "target_runtime/base/calendar.h"

/* As SD415 shows them. */
enum {
    CLOCK_REFUSED = 2,
    NO_SUCH_TIME
};

void plc_split_time(uint32_t wall, int32_t parts[PLC_CLOCK_WORDS])
{
    const struct plc_time_of_day time = plc_time_of_day_at(wall % PLC_DAY);
    const struct plc_date date = plc_date_of(wall / PLC_DAY);
    parts[SECOND] = time.second;
    parts[MINUTE] = time.minute;
    parts[HOUR] = time.hour;
    parts[DAY] = date.day;
    parts[MONTH] = date.month;
    parts[YEAR] = date.year;
    parts[WEEKDAY] = (int32_t)plc_weekday_of(wall / PLC_DAY);
}

/* The weekday follows from the date. */
void plc_set_time(struct plc_machine *machine, const int32_t parts[PLC_CLOCK_WORDS])
{
    const struct plc_ladder_step *step = machine->step;
    const struct plc_date date = {(uint8_t)parts[YEAR], (uint8_t)parts[MONTH], (uint8_t)parts[DAY]};
    const struct plc_time_of_day time = {(uint8_t)parts[HOUR], (uint8_t)parts[MINUTE],
                                         (uint8_t)parts[SECOND]};
    bool valid = plc_date_is_valid(date) && plc_time_of_day_is_valid(time);
    for (unsigned i = 0; i < WEEKDAY; i++)
        valid &= parts[i] >= 0 && parts[i] < (int32_t)PLC_YEARS;
    const uint32_t wall = valid ? plc_day_of(date) * PLC_DAY + plc_seconds_of(time) : 0;
    if (!valid)
        plc_report(machine, PLC_SPECIAL_CLOCK_FAULT, NO_SUCH_TIME);
    else if (wall != step->services->read_clock(step->context) &&
             !step->services->write_clock(step->context, wall))
        plc_report(machine, PLC_SPECIAL_CLOCK_FAULT, CLOCK_REFUSED);
}
