/* Durations, numbers, terminal names and command words. */
#include "model/program/block_types.h"
#include "model/values/duration.h"
#include "tests/unit/testing.h"
#include "tui/session/words.h"

TEST(durations_are_read_exactly)
{
    static const struct {
        const char *text;
        uint64_t ms;
        uint8_t base;
    } cases[] = {
        {"750ms", 750, PLC_BASE_SECONDS},     {"1.5s", 1500, PLC_BASE_SECONDS},
        {".25S", 250, PLC_BASE_SECONDS},      {"30 s", 30000, PLC_BASE_SECONDS},
        {"6m", 360000, PLC_BASE_MINUTES},     {"2min 5s", 125000, PLC_BASE_MINUTES},
        {"1h30m", 5400000, PLC_BASE_HOURS},   {"0.1h", 360000, PLC_BASE_HOURS},
        {"04:10h", 15000000, PLC_BASE_HOURS}, {"06:30m", 390000, PLC_BASE_MINUTES},
        {"12:40s", 12400, PLC_BASE_SECONDS},  {"0s", 0, PLC_BASE_SECONDS},
        {"1,5s", 1500, PLC_BASE_SECONDS},
    };
    for (size_t i = 0; i < PLC_COUNT(cases); i++) {
        struct duration duration;
        struct error error;
        assert_true(duration_read(cases[i].text, &duration, &error));
        assert_int_equal(duration.us, cases[i].ms * 1000);
        assert_int_equal(duration.base, cases[i].base);
    }
}

TEST(doubtful_durations_are_refused)
{
    static const char *const cases[] = {"",
                                        "30",
                                        "1.5",
                                        "s",
                                        "-5s",
                                        "5x",
                                        "1s1m",
                                        "1m1m",
                                        "1h30",
                                        "04:60h",
                                        "4:1h",
                                        "1,500s",
                                        "1e3s",
                                        "5s extra",
                                        "99999999999999999999999h",
                                        "18446744073709551617s"};
    for (size_t i = 0; i < PLC_COUNT(cases); i++) {
        struct duration duration;
        struct error error;
        if (duration_read(cases[i], &duration, &error))
            fail_msg("'%s' was accepted", cases[i]);
    }
}

TEST(durations_are_written_as_people_would)
{
    assert_string_equal(duration_text(45000, PLC_BASE_SECONDS).text, "45s");
    assert_string_equal(duration_text(12400, PLC_BASE_HOURS).text, "12.4s");
    assert_string_equal(duration_text(1005, PLC_BASE_SECONDS).text, "1.005s");
    assert_string_equal(duration_text(750, PLC_BASE_SECONDS).text, "750ms");
    assert_string_equal(duration_text(90000, PLC_BASE_SECONDS).text, "90s");
    assert_string_equal(duration_text(90000, PLC_BASE_MINUTES).text, "1m30s");
    assert_string_equal(duration_text(3605000, PLC_BASE_HOURS).text, "1h5s");
    assert_string_equal(duration_text_in_base(45000, PLC_BASE_MINUTES).text, "0m45s");
}

TEST(a_written_duration_reads_back_in_its_base)
{
    uint32_t seed = 1;
    for (unsigned i = 0; i < 20000; i++) {
        const uint64_t ms = ((uint64_t)next_random(&seed) << 8) % PLC_TIME_MAX >> i % 32;
        const uint8_t base = (uint8_t)(i % PLC_BASE_COUNT);
        struct duration duration;
        struct error error;
        assert_true(duration_read(duration_text_in_base(ms, base).text, &duration, &error));
        assert_int_equal(duration.us, ms * 1000);
        assert_int_equal(duration.base, base);
    }
}

TEST(numbers_keep_their_sign_and_range)
{
    const struct plc_field *gain =
        &plc_analog_threshold.fields[field_index_of(&plc_analog_threshold, "gain")];
    struct value value;
    struct error error;
    const struct plc_field word_field = {.type = PLC_I16, .min = INT16_MIN, .max = INT16_MAX};
    const struct plc_field bit_field = {.type = PLC_BIT, .max = 1};
    assert_true(value_read(gain, "-0.05", &value, &error));
    assert_int_equal(value.number, -5);
    assert_string_equal(value_text(gain, value).text, "-0.05");
    assert_true(value_read(gain, "1.5", &value, &error));
    assert_int_equal(value.number, 150);
    assert_false(value_read(gain, "1.005", &value, &error));
    assert_true(value_read(&word_field, "-32768", &value, &error));
    assert_int_equal(value.number, -32768);
    assert_true(value_read(&word_field, "010", &value, &error));
    assert_int_equal(value.number, 10);
    assert_true(value_read(&word_field, "0x7FFF", &value, &error));
    assert_int_equal(value.number, 32767);
    assert_false(value_read(&word_field, "32768", &value, &error));
    assert_contains(error.message, "-32768 to 32767");
    assert_false(value_read(&word_field, "18446744073709551617", &value, &error));
    assert_false(value_read(&word_field, "1.5", &value, &error));
    assert_false(value_read(&bit_field, "2", &value, &error));
}

/* The indexes are the offsets in the manual's Modbus table, for the PR-24. */
TEST(xlogic_terminals_have_the_manuals_places)
{
    static const struct {
        const char *name;
        uint32_t index;
    } cases[] = {
        {"I1", 0},     {"I9", 8},      {"IA", 9},  {"IE", 13},  {"I11", 16},   {"I18", 23},
        {"I21", 24},   {"I168", 143},  {"QA", 9},  {"Q11", 10}, {"Q168", 137}, {"AI8", 7},
        {"AI11", 8},   {"AI168", 135}, {"AQ2", 1}, {"AQ11", 2}, {"AQ162", 33}, {"F10", 9},
        {"F256", 255}, {"AF256", 255}, {"C4", 3},
    };
    static const char *const absent[] = {"I0",  "I10",  "IF",   "I19", "I171", "QB",     "AI9",
                                         "AQ3", "AQ13", "F257", "FA",  "C5",   "I65537", "I"};
    const struct area *area = NULL;
    uint32_t index = 0;
    for (size_t i = 0; i < PLC_COUNT(cases); i++) {
        assert_true(terminal_find(xlogic_dialect.models, cases[i].name, &area, &index));
        assert_int_equal(index, cases[i].index);
        assert_string_equal(terminal_name(area, index).text, cases[i].name);
    }
    for (size_t i = 0; i < PLC_COUNT(absent); i++)
        assert_false(terminal_find(xlogic_dialect.models, absent[i], &area, &index));
}

TEST(a_line_splits_into_words)
{
    static const char *const expected[] = {"set", "a \"b\"", "", "don't", "#2", "--x y"};
    struct words words;
    struct error error;
    assert_true(
        words_split("\tset  \"a \\\"b\\\"\" '' don't #2 '--x y' # the rest", &words, &error));
    assert_int_equal(words.count, PLC_COUNT(expected));
    for (size_t i = 0; i < words.count; i++)
        assert_string_equal(words.items[i].text, expected[i]);
    words_free(&words);
    assert_false(words_split("set B2.line1 \"open", &words, &error));
}

RUN_TESTS(CASE(durations_are_read_exactly), CASE(doubtful_durations_are_refused),
          CASE(durations_are_written_as_people_would),
          CASE(a_written_duration_reads_back_in_its_base), CASE(numbers_keep_their_sign_and_range),
          CASE(xlogic_terminals_have_the_manuals_places), CASE(a_line_splits_into_words))
