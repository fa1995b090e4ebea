/* Dates, times of day, weekdays and summer-time rules as people write them. */
#ifndef MODEL_VALUES_CALENDAR_H
#define MODEL_VALUES_CALENDAR_H

#include "model/support/error.h"
#include "target_runtime/blocks/compounds.h"

/* 06:30 or 06:30:15 */
bool time_of_day_read(const char *text, struct plc_time_of_day *time, struct error *error);

/* 2024-06-01, with asterisks for a part that is left open; or 06-01, without a year. */
bool open_date_read(const char *text, struct plc_open_date *date, struct error *error);
struct word open_date_text(struct plc_open_date date);
bool date_read(const char *text, struct plc_date *date, struct error *error);

/* mon-fri, sat,sun or daily. Bit 0 is Sunday. */
bool weekdays_read(const char *text, uint8_t *days, struct error *error);
struct word weekdays_text(uint8_t days);

/* 2024-06-01 06:30:15, as the clock's seconds. The time may follow a T, and lack its seconds. */
bool moment_read(const char *text, uint32_t *seconds, struct error *error);
struct word moment_text(uint32_t seconds);

/* A name, or "last sun mar 02:00 to last sun oct 03:00", perhaps with "by 30m". */
bool summer_rule_read(const char *text, struct plc_summer_rule *rule, struct error *error);
struct word summer_rule_text(const struct plc_summer_rule *rule);

#endif
