/* An edit changes its own line and no other byte. */
#include <stdlib.h>

#include "codec/image/settings.h"
#include "target_runtime/blocks/message.h"
#include "tests/unit/testing.h"

static const struct edit to_45s = {1, 0, {.number = 45000}, NULL};

static struct edit line_edit(unsigned row, const char *text)
{
    return (struct edit){
        .block = 1, .field = (uint8_t)(PLC_MESSAGE_LINE1 + row), .text = (char *)text};
}

static void assert_bytes_patched(const char *before, size_t size, const struct edit *edits,
                                 size_t count, const char *after, size_t after_size)
{
    struct source *source = source_of_bytes(before, size);
    struct source *edited = source_edited(source, edits, count);
    assert_true(source_is_valid(edited));
    assert_string_equal(edited->bytes.data, after);
    assert_int_equal(edited->bytes.size, after_size);
    assert_memory_equal(edited->bytes.data, after, after_size);
    source_free(edited);
    source_free(source);
}

static void assert_patched(const char *before, struct edit edit, const char *after)
{
    assert_bytes_patched(before, strlen(before), &edit, 1, after, strlen(after));
}

TEST(comments_and_layout_survive)
{
    assert_patched("; top\n[b01]\n\tT\t=  30s   ; why\ntype=TOND", to_45s,
                   "; top\n[b01]\n\tT\t=  45s   ; why\ntype=TOND");
}

TEST(a_missing_key_is_added_in_the_files_manner)
{
    assert_patched("[B1]\r\n  type = TOND\r\n\r\n; next\r\n[outputs]\r\n", to_45s,
                   "[B1]\r\n  type = TOND\r\n  t = 45s\r\n\r\n; next\r\n[outputs]\r\n");
    assert_patched("[B1]\rtype = TOND", to_45s, "[B1]\rtype = TOND\rt = 45s");
}

TEST(the_same_value_in_other_words_changes_nothing)
{
    assert_patched("[B1]\ntype = TOND\nt = 00:45m\n", to_45s, "[B1]\ntype = TOND\nt = 00:45m\n");
}

TEST(a_line_is_quoted_so_that_it_reads_back)
{
    assert_patched("[B1]\ntype = SLCD\nline1 = old ; note\n", line_edit(0, " 5\" ; \\"),
                   "[B1]\ntype = SLCD\nline1 = \" 5\\\" ; \\\\\" ; note\n");
    assert_patched("[B1]\ntype = SLCD\nline1 = ; note\n", line_edit(0, "a"),
                   "[B1]\ntype = SLCD\nline1 = \"a\" ; note\n");
}

TEST(several_edits_meet_at_one_place)
{
    static const char before[] = "[B1]\ntype = SLCD\nline3 =";
    static const char after[] = "[B1]\ntype = SLCD\nline3 =\"c\"\nline1 = \"a\"\nline2 = \"b\"";
    const struct edit edits[] = {line_edit(0, "a"), line_edit(1, "b"), line_edit(2, "c")};
    assert_bytes_patched(before, strlen(before), edits, PLC_COUNT(edits), after, strlen(after));
}

TEST(the_encoding_survives)
{
    assert_patched("\xEF\xBB\xBF[B1]\ntype = TOND\nt = 1s\n", to_45s,
                   "\xEF\xBB\xBF[B1]\ntype = TOND\nt = 45s\n");
    assert_patched(";\xB0\n[B1]\ntype = SLCD\n", line_edit(0, "Tür"),
                   ";\xB0\n[B1]\ntype = SLCD\nline1 = \"T\xFCr\"\n");
    assert_patched(";\xB0\n[B1]\ntype = SLCD\n", line_edit(0, "水"),
                   "\xEF\xBB\xBF;°\n[B1]\ntype = SLCD\nline1 = \"水\"\n");

    static const uint16_t before[] = u"\uFEFF[B1]\r\ntype = TOND\r\nt = 1s ; 水\r\n";
    static const uint16_t after[] = u"\uFEFF[B1]\r\ntype = TOND\r\nt = 45s ; 水\r\n";
    assert_bytes_patched((const char *)before, sizeof before - 2, &to_45s, 1, (const char *)after,
                         sizeof after - 2);
}

TEST(a_device_cannot_write_lines_of_its_own_into_the_file)
{
    struct source *source = source_of_string("[B1]\ntype = SLCD\n");
    static const uint8_t plain[] = "\1\0\2\1xx";
    static const uint8_t sly[] = "\1\0\2\1xx\"\n[outputs]\nQ1 = hi ;";
    struct edit edit;
    assert_true(edit_decode(&source->program, plc_reader_of(plain, sizeof plain - 1), &edit));
    assert_string_equal(edit.text, "x");
    free(edit.text);
    assert_false(edit_decode(&source->program, plc_reader_of(sly, sizeof sly - 1), &edit));
    source_free(source);
}

RUN_TESTS(CASE(comments_and_layout_survive), CASE(a_missing_key_is_added_in_the_files_manner),
          CASE(the_same_value_in_other_words_changes_nothing),
          CASE(a_line_is_quoted_so_that_it_reads_back), CASE(several_edits_meet_at_one_place),
          CASE(the_encoding_survives), CASE(a_device_cannot_write_lines_of_its_own_into_the_file))
