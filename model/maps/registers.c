#include "model/maps/registers.h"

#include <string.h>

#include "target_runtime/modbus/scheduler_entries.h"

#define LARGEST_FLOAT 9e18 /* that an int64_t holds */

static unsigned to_bcd(unsigned number)
{
    return number / 1000 << 12 | number / 100 % 10 << 8 | number / 10 % 10 << 4 | number % 10;
}

static uint8_t at_most_a_byte(unsigned number)
{
    return number < UINT8_MAX ? (uint8_t)number : UINT8_MAX;
}

static struct value entry_in(const struct plc_field *field, uint64_t raw)
{
    /* The manual does not say whether the modes above 9 are BCD. Those past the last must be. */
    const uint8_t given = (uint8_t)(raw >> 48);
    const uint32_t mode = given > PLC_ENTRY_MODES ? plc_from_bcd(given) : given;
    struct plc_entry entry;
    struct value value = {0};
    if (plc_entry_from_wire(raw, mode, &entry) && plc_compound_is_valid(field, &entry.cycle))
        memcpy(value.bytes, &entry, sizeof entry);
    return value;
}

static uint32_t in_word_order(const struct map_row *row, uint32_t bits)
{
    return row_bytes(row) == 4 && row->is_low_first ? bits << 16 | bits >> 16 : bits;
}

static int64_t float_in(const struct map_row *row, uint32_t bits)
{
    float real = 0;
    memcpy(&real, &bits, sizeof real);
    const double scaled = (double)real * row->factor;
    if (!(scaled > -LARGEST_FLOAT && scaled < LARGEST_FLOAT))
        return NOT_A_NUMBER;
    return (int64_t)(scaled + (scaled < 0 ? -0.5 : 0.5));
}

struct value value_in_registers(const struct map_row *row, uint64_t raw)
{
    const uint32_t bits = in_word_order(row, (uint32_t)raw);
    int64_t number = bits;
    if (row->type == POINT_ENTRY)
        return entry_in(&row->field, raw);
    if (row->type == POINT_F32)
        return value_of(float_in(row, bits), 0);
    if (row->type == POINT_S16 || row->type == POINT_S32)
        number = row->type == POINT_S16 ? (int16_t)bits : (int32_t)bits;
    return value_of(number * row->factor, 0);
}

bool registers_for_value(const struct map_row *row, int64_t number, uint32_t *raw,
                         struct error *error)
{
    uint32_t bits = (uint32_t)(number / row->factor);
    if (row->type == POINT_F32)
        memcpy(&bits, &(float){(float)((double)number / row->factor)}, sizeof bits);
    else if (number % row->factor != 0)
        return FAIL_INPUT(error, "the device counts in steps of %s; give a multiple of that",
                          value_text(&row->field, value_of(row->factor, 0)).text);
    *raw = row_bytes(row) == 4 ? in_word_order(row, bits) : (uint16_t)bits;
    return true;
}

static void read_parts(const struct map_row *row, const uint8_t *bytes, unsigned parts[PART_COUNT])
{
    for (size_t i = 0; i < row->part_count; i++) {
        const unsigned raw = row->type == POINT_BCD8 ? bytes[i] : plc_be16(bytes + 2 * i);
        parts[row->parts[i]] = row->type >= POINT_BCD8 ? plc_from_bcd(raw) : raw;
    }
}

bool time_in_registers(const struct map_row *row, const uint8_t *bytes, uint32_t *wall)
{
    unsigned parts[PART_COUNT] = {0};
    read_parts(row, bytes, parts);
    const unsigned year = parts[PART_YEAR];
    const struct plc_date date = {at_most_a_byte(year < PLC_YEARS ? year : year - PLC_FIRST_YEAR),
                                  at_most_a_byte(parts[PART_MONTH]),
                                  at_most_a_byte(parts[PART_DAY])};
    const struct plc_time_of_day time = {at_most_a_byte(parts[PART_HOUR]),
                                         at_most_a_byte(parts[PART_MINUTE]),
                                         at_most_a_byte(parts[PART_SECOND])};
    if (!plc_date_is_valid(date) || !plc_time_of_day_is_valid(time))
        return false;
    *wall = plc_day_of(date) * PLC_DAY + plc_seconds_of(time);
    return true;
}

void registers_for_time(const struct map_row *row, uint32_t wall, uint8_t *bytes)
{
    unsigned old[PART_COUNT] = {0};
    read_parts(row, bytes, old);
    const bool is_short =
        row->type == POINT_BCD8 || (old[PART_YEAR] < PLC_YEARS && old[PART_MONTH] > 0);
    const struct plc_date date = plc_date_of(wall / PLC_DAY);
    const struct plc_time_of_day time = plc_time_of_day_at(wall % PLC_DAY);
    const unsigned parts[PART_COUNT] = {date.year + (is_short ? 0 : PLC_FIRST_YEAR),
                                        date.month,
                                        date.day,
                                        time.hour,
                                        time.minute,
                                        time.second,
                                        plc_weekday_of(wall / PLC_DAY),
                                        PLC_FIRST_YEAR / PLC_YEARS};
    struct plc_writer writer = plc_writer_of(bytes, 2 * (size_t)row_width(row));
    for (size_t i = 0; i < row->part_count; i++) {
        const unsigned part = parts[row->parts[i]];
        (row->type == POINT_BCD8 ? plc_write8 : plc_write_be16)(
            &writer, row->type >= POINT_BCD8 ? to_bcd(part) : part);
    }
}
