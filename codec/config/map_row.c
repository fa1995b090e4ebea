#include "codec/config/map_row.h"

#include <ctype.h>
#include <string.h>

#include "model/support/memory.h"
#include "model/values/numerals.h"
#include "model/values/value.h"

#define ROW_KEYS                                                                                   \
    "table address access type word_order scale decimals untyped about functions alone count "     \
    "first step stride digits shown holds only run stop parts models"
#define TABLES "coils discrete-inputs holding-registers input-registers entries"
#define TYPES "bit u8 s16 u16 s32 u32 f32 entry bcd8 bcd16"
#define CONTENTS "terminals outputs parameters values entries unit latches"
#define PARTS "year month day hour minute second weekday century"
#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ" DIGITS "_.*"

enum {
    DECIMALS_MAX = 6,
    SHOWN_AT_FIRST = 16
};

#define REJECT(reader, key, ...)                                                                   \
    ((reader)->has_failed                                                                          \
         ? false                                                                                   \
         : (error_set((reader)->error, ERROR_INPUT, __VA_ARGS__), map_fail(reader, key), false))

const char *map_text(const struct map_reader *reader, const char *key)
{
    const struct entry *entry = section_entry(reader->section, key);
    return entry && !reader->has_failed ? entry->value : NULL;
}

bool map_fail(struct map_reader *reader, const char *key)
{
    const struct entry *entry = section_entry(reader->section, key);
    reader->has_failed = true;
    return entry ? fail_at_entry(reader->path, entry, reader->error)
                 : fail_at_line(reader->path, reader->section->line, reader->error);
}

static uint32_t number_in(struct map_reader *reader, const char *key, const char *text,
                          uint32_t min, uint32_t max)
{
    int64_t number = min;
    if (reader->has_failed || integer_read(text, min, max, &number, reader->error))
        return (uint32_t)number;
    map_fail(reader, key);
    return min;
}

uint32_t map_number(struct map_reader *reader, const char *key, uint32_t min, uint32_t max,
                    uint32_t otherwise)
{
    const char *text = map_text(reader, key);
    return text ? number_in(reader, key, text, min, max) : otherwise;
}

static unsigned choice_in(struct map_reader *reader, const char *key, const char *text,
                          const char *choices)
{
    const char *rest = choices;
    for (unsigned place = 0; *rest; place++) {
        if (same_name(take_word(&rest, " ").text, text))
            return place;
    }
    (void)REJECT(reader, key, "'%.40s' is no %s; give one of: %s", text, key, choices);
    return 0;
}

unsigned map_choice(struct map_reader *reader, const char *key, const char *choices,
                    unsigned otherwise)
{
    const char *text = map_text(reader, key);
    return text ? choice_in(reader, key, text, choices) : otherwise;
}

static bool read_switch(struct map_reader *reader, const char *key, bool otherwise)
{
    const char *text = map_text(reader, key);
    bool is_on = otherwise;
    return (!text || switch_read(text, &is_on, reader->error) || map_fail(reader, key)) && is_on;
}

bool map_check_keys(struct map_reader *reader, const char *keys)
{
    for (size_t i = 0; i < reader->section->entry_count; i++) {
        const char *key = reader->section->entries[i].key;
        if (!is_among(key, keys))
            return REJECT(reader, key, "no key '%.40s' here; there are: %s", key, keys);
    }
    return !reader->has_failed;
}

bool map_read_inherited(struct map_reader *reader, struct map_row *row)
{
    const char *functions = map_text(reader, "functions");
    if (functions)
        row->functions = 0;
    while (functions && *functions)
        row->functions |= UINT32_C(1)
                          << number_in(reader, "functions", take_word(&functions, BLANKS ",").text,
                                       PLC_READ_COILS, PLC_WRITE_REGISTERS);
    row->is_low_first =
        map_choice(reader, "word_order", "high-first low-first", row->is_low_first) != 0;
    return !reader->has_failed;
}

/* What follows a blank only tells two sections of one name apart. */
static bool read_name(struct map_reader *reader, struct map_row *row)
{
    const char *rest = reader->section->name;
    const struct word name = take_word(&rest, BLANKS);
    bool valid = isalpha((unsigned char)name.text[0]) &&
                 name.text[strspn(name.text, NAME_CHARACTERS)] == '\0' &&
                 strlen(name.text) < sizeof row->around[0];
    for (const char *at = name.text; valid && *at; at++) {
        char *part = row->around[row->axis_count];
        if (*at == '*')
            valid = ++row->axis_count <= MAP_AXES && at[1] != '*' && !isdigit((unsigned char)at[1]);
        else
            part[strlen(part)] = *at;
    }
    return valid || REJECT(reader, "",
                           "[%.40s] is no name; write a letter, then up to 30 letters, digits, '_' "
                           "and '.', with '*' for each of up to two numbers",
                           name.text);
}

static bool read_place(struct map_reader *reader, struct map_row *row)
{
    if (!map_text(reader, "table") || !map_text(reader, "address"))
        return REJECT(reader, "", "[%.40s] needs a table and an address", reader->section->name);
    row->table = (uint8_t)map_choice(reader, "table", TABLES, 0);
    row->address = (uint16_t)map_number(reader, "address", 0, UINT16_MAX, 0);
    row->is_writable = map_choice(reader, "access", "read write", 0) != 0;
    row->is_ours = map_choice(reader, "only", "plcterm", 1) == 0;
    row->content = (enum row_content)map_choice(reader, "holds", CONTENTS, HOLDS_TERMINALS);
    if (row->axis_count == 0 && is_among(row->around[0], "state clock"))
        row->content = same_name(row->around[0], "state") ? HOLDS_STATE : HOLDS_CLOCK;
    row->is_alone = read_switch(reader, "alone", row->content > HOLDS_OUTPUTS);
    return !reader->has_failed;
}

static bool read_type(struct map_reader *reader, struct map_row *row)
{
    const bool has_bits = plc_table_type(row->table) == PLC_BIT;
    const bool has_entries = row->table == PLC_ENTRIES;
    const unsigned usual = has_entries ? POINT_ENTRY : POINT_S16;
    row->type = (enum point_type)map_choice(reader, "type", TYPES, has_bits ? POINT_BIT : usual);
    const bool may_have_bits =
        row->type <= (row->content == HOLDS_TERMINALS ? POINT_F32 : POINT_BIT);
    bool suits = (has_bits ? may_have_bits : row->type > POINT_U8) &&
                 (row->type == POINT_ENTRY) == has_entries;
    if (row->content == HOLDS_CLOCK)
        suits =
            suits && row->type != POINT_BIT && (row->type <= POINT_U16 || row->type >= POINT_BCD8);
    else
        suits = suits && row->type <= (row->content == HOLDS_STATE ? POINT_U16 : POINT_ENTRY);
    return suits || REJECT(reader, "type",
                           "the type does not suit this table or name; "
                           "plcterm-map(5) says which do");
}

/* 0.25 is a factor of 25 with two decimals. */
static bool read_scale(struct map_reader *reader, struct map_row *row)
{
    const char *given = map_text(reader, "scale");
    struct word plain = {"1"};
    if (given && !numerals_read(given, false, &plain, reader->error))
        return map_fail(reader, "scale");
    const char *text = plain.text;
    const char *point = strchrnul(text, '.');
    const char *fraction = *point ? point + 1 : point;
    const struct word digits = word_of("%.*s%s", (int)(point - text), text, fraction);
    const unsigned long factor = strtoul(digits.text, NULL, 10);
    if (digits.text[strspn(digits.text, DIGITS)] || factor < 1 || factor > 1000000 ||
        strlen(fraction) > DECIMALS_MAX ||
        (given && (row->type == POINT_BIT || row->type > POINT_F32)))
        return REJECT(reader, "scale", "'%.40s' is no scale here; give one like 0.1 or 10", text);
    const uint32_t least = (uint32_t)strlen(fraction);
    const uint32_t decimals = map_number(reader, "decimals", least, DECIMALS_MAX,
                                         row->type == POINT_F32 && least < 3 ? 3 : least);
    uint64_t scaled = factor;
    for (uint32_t i = least; i < decimals; i++)
        scaled *= 10;
    row->factor = (uint32_t)scaled;
    row->field.decimals = (uint8_t)decimals;
    return scaled <= INT32_MAX ||
           REJECT(reader, "scale", "the scale is too large for its decimals");
}

static void describe_field(struct map_row *row, bool is_untyped)
{
    static const int64_t limits[POINT_BCD16 + 1][2] = {[POINT_BIT] = {0, 1},
                                                       [POINT_U8] = {0, UINT8_MAX},
                                                       [POINT_S16] = {INT16_MIN, INT16_MAX},
                                                       [POINT_U16] = {0, UINT16_MAX},
                                                       [POINT_S32] = {INT32_MIN, INT32_MAX},
                                                       [POINT_U32] = {0, UINT32_MAX},
                                                       [POINT_F32] = {INT32_MIN, INT32_MAX}};
    struct plc_field *field = &row->field;
    field->type = row->type == POINT_BIT ? PLC_BIT : PLC_I32;
    field->format = field->decimals > 0 ? PLC_HUNDREDTHS : PLC_NUMBER;
    field->flags = is_untyped && field->decimals == 0 ? PLC_FIELD_ANY : 0;
    field->min = (int32_t)plc_clamp(limits[row->type][0] * row->factor, INT32_MIN, 0);
    field->max = (uint32_t)plc_clamp(limits[row->type][1] * row->factor, 0, UINT32_MAX);
    if (row->type == POINT_ENTRY)
        *field = (struct plc_field){
            .type = PLC_U8, .format = PLC_ENTRY, .max = sizeof(struct plc_entry)};
}

static bool read_parts(struct map_reader *reader, struct map_row *row)
{
    const char *parts = map_text(reader, "parts");
    unsigned found = 0;
    while (parts && *parts && row->part_count < PART_COUNT) {
        const unsigned part = choice_in(reader, "parts", take_word(&parts, BLANKS ",").text, PARTS);
        row->parts[row->part_count++] = (uint8_t)part;
        found |= 1U << part;
    }
    return row->content != HOLDS_CLOCK ||
           (parts && !*parts && (~found & ((1U << PART_SECOND) - 1)) == 0) ||
           REJECT(reader, "parts",
                  "a clock needs its parts in order, from the year to the minute "
                  "at least; they are: " PARTS);
}

/* The key has a number for each '*'. */
static uint32_t axis_number(struct map_reader *reader, const struct map_row *row, const char *key,
                            unsigned axis, uint32_t otherwise)
{
    const char *rest = map_text(reader, key);
    struct word numbers[MAP_AXES] = {{""}};
    if (!rest)
        return otherwise;
    for (unsigned i = 0; i < row->axis_count; i++)
        numbers[i] = take_word(&rest, BLANKS ",");
    if (*rest || row->axis_count == 0)
        (void)REJECT(reader, key, "%s takes one number for each '*' in the name", key);
    if (axis >= row->axis_count)
        return otherwise;
    const bool is_first = strcmp(key, "first") == 0;
    const uint32_t number = number_in(reader, key, numbers[axis].text, is_first ? 0 : 1,
                                      is_first ? 9999999 : MAP_ADDRESSES);
    if (!is_first || !row->is_octal)
        return number;
    if (strpbrk(numbers[axis].text, "89xX"))
        (void)REJECT(reader, key, "%s is not octal; use the digits 0 to 7", numbers[axis].text);
    return (uint32_t)strtoul(numbers[axis].text, NULL, 8);
}

static bool read_axes(struct map_reader *reader, const struct model *model, struct map_row *row)
{
    uint32_t usual_count = 1;
    row->is_octal = map_choice(reader, "digits", "decimal octal", 0) != 0;
    row->has_count = map_text(reader, "count") != NULL;
    if (model && row->axis_count == 1 && !row->around[1][0] && row->content == HOLDS_TERMINALS &&
        !map_text(reader, "first"))
        row->area = area_named(model, row->around[0]);
    if (row->area &&
        row->area->traits & (AREA_IS_SPARSE | AREA_IS_PACKED)) /* the map counts these itself */
        row->area = NULL;
    if (row->area)
        usual_count = area_size(row->area);
    else if (model && row->axis_count == 1 && row->content != HOLDS_TERMINALS)
        usual_count = model->most_blocks;
    else if (row->axis_count > 0 && !row->has_count)
        return REJECT(reader, "", "a name with '*' needs a count");

    uint64_t reach = row_width(row);
    for (unsigned i = MAP_AXES; i-- > 0;) {
        struct map_axis *axis = &row->axes[i];
        axis->first = axis_number(reader, row, "first", i, 0);
        axis->count = axis_number(reader, row, "count", i, i == 0 ? usual_count : 1);
        axis->step = axis_number(reader, row, "step", i, 1);
        axis->stride = axis_number(reader, row, "stride", i, (uint32_t)reach);
        reach += (uint64_t)(axis->count - 1) * axis->stride;
    }
    if (row->address + reach > MAP_ADDRESSES)
        return REJECT(reader, "address", "this runs past address 65535; check it and the count");
    const uint32_t usual_shown = row->area && area_on_base_unit(row->area) < SHOWN_AT_FIRST
                                     ? area_on_base_unit(row->area)
                                     : SHOWN_AT_FIRST;
    row->shown = map_number(reader, "shown", 0, MAP_ADDRESSES, usual_shown);
    return !reader->has_failed;
}

static bool check_functions(struct map_reader *reader, const struct map_row *row)
{
    const uint32_t one = row->table == PLC_COILS ? 1U << PLC_WRITE_COIL : 1U << PLC_WRITE_REGISTER;
    const uint32_t many = 1U << (row->table == PLC_COILS ? PLC_WRITE_COILS : PLC_WRITE_REGISTERS);
    if (row->table != PLC_ENTRIES && !(row->functions >> (PLC_READ_COILS + row->table) & 1))
        return REJECT(reader, "table", "this table takes function %u; add that to 'functions'",
                      PLC_READ_COILS + row->table);
    return !row->is_writable ||
           ((row->table == PLC_COILS || row->table == PLC_HOLDING_REGISTERS) &&
            row->functions & (many | (row_width(row) == 1 ? one : 0))) ||
           REJECT(reader, "access",
                  "no function here can write this; check 'table' and 'functions'");
}

bool map_read_row(struct map_reader *reader, const struct model *model, struct map_row *row)
{
    if (!map_check_keys(reader, ROW_KEYS) || !read_name(reader, row) || !read_place(reader, row) ||
        !map_read_inherited(reader, row) || !read_type(reader, row) || !read_scale(reader, row) ||
        !read_parts(reader, row) || !read_axes(reader, model, row) || !check_functions(reader, row))
        return false;
    const char *about = map_text(reader, "about");
    char *safe = printable_copy(about ? about : "");
    row->about = word_of("%s", safe);
    free(safe);
    const uint32_t most = row->type == POINT_BIT ? 1 : UINT16_MAX;
    row->run = (uint16_t)map_number(reader, "run", 0, most, 1);
    row->stop = (uint16_t)map_number(reader, "stop", 0, most, 0);
    describe_field(row, read_switch(reader, "untyped", false));
    return !reader->has_failed;
}
