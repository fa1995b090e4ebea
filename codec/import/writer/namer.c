#include "codec/import/writer/namer.h"

#include <ctype.h>
#include <string.h>

#include "codec/import/writer/translation.h"
#include "model/program/names.h"
#include "model/support/memory.h"
#include "target_runtime/base/utf8.h"

/* A longer text is a description, and its first words do for a name. */
#define STEM_SIZE_MAX 40U

struct namer namer_of(const struct dialect *dialect, const struct model *model)
{
    return (struct namer){{.dialect = dialect, .model = model}};
}

void namer_free(struct namer *namer)
{
    names_free(&namer->taken);
}

/* A name may hold these, but they are no part of a word. */
static bool is_punctuation(uint32_t character)
{
    static const uint32_t ranges[][2] = {
        {'_', '_'},       {0xA1, 0xA9},     {0xAB, 0xAE},     {0xBB, 0xBB},     {0xBF, 0xBF},
        {0x2010, 0x205E}, {0x3001, 0x3003}, {0x3008, 0x301F}, {0xFF01, 0xFF0F}, {0xFF1A, 0xFF20},
        {0xFF3B, 0xFF40}, {0xFF5B, 0xFF65}, {0xFFFD, 0xFFFD},
    };
    for (size_t i = 0; i < PLC_COUNT(ranges); i++) {
        if (character >= ranges[i][0] && character <= ranges[i][1])
            return true;
    }
    return !is_name_character(character);
}

/* The text's words, joined by '_'. */
static struct word stem_of(const char *text)
{
    struct text stem = {0};
    size_t whole_words = 0;
    struct plc_reader rest = reader_of_string(text);
    for (bool has_gap = false; rest.left > 0; rest.failed = false) {
        const uint32_t character = plc_read_utf8(&rest);
        const size_t before = stem.size;
        if (is_punctuation(character)) {
            has_gap = stem.size > 0;
            whole_words = stem.size;
            continue;
        }
        text_print(&stem, "%s", has_gap ? "_" : "");
        text_add_character(&stem, character);
        has_gap = false;
        if (stem.size > STEM_SIZE_MAX) {
            stem.size = whole_words > 0 ? whole_words : before;
            break;
        }
    }
    const struct word word = word_of_span(text_string(&stem), stem.size);
    text_free(&stem);
    return word;
}

/* Those too that a name may hide, such as X1 in logo: the project may use both. */
static bool is_free(const struct namer *namer, const char *name)
{
    const struct area *area = NULL;
    uint32_t index = 0;
    struct error ignored;
    return !terminal_find(namer->taken.model, name, &area, &index) &&
           name_is_free(&namer->taken, NULL, name, &ignored);
}

struct word take_name(struct namer *namer, const char *text, const char *owner)
{
    const struct word stem = stem_of(text);
    const struct word suffix = stem_of(owner);
    if (!stem.text[0] || same_name(stem.text, suffix.text))
        return (struct word){""};
    const bool starts_with_digit = isdigit((unsigned char)stem.text[0]);
    struct word name = starts_with_digit ? word_of("%s_%s", suffix.text, stem.text) : stem;
    if (!is_free(namer, name.text))
        name = word_of("%s_%s", name.text, suffix.text);
    if (!is_free(namer, name.text))
        return (struct word){""};
    name_add(&namer->taken, name.text, (struct name){0});
    return name;
}

bool name_says_all(const char *name, const char *text)
{
    char *line = one_line_copy(text);
    const char *at = line;
    for (; *at && (*name == *at || (*name == '_' && at[1] && strchr(" -", *at))); at++)
        name++;
    const bool says_all = *at == '\0';
    free(line);
    return says_all;
}
