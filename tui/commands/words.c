#include "tui/commands/words.h"

#include <ctype.h>
#include <string.h>

#include "model/support/memory.h"

void words_add(struct words *words, const char *text, bool is_literal)
{
    APPEND(words->items, words->count, (struct command_word){copy_string(text), is_literal});
}

struct words words_of(const char *const *texts, bool are_literal)
{
    struct words words = {0};
    for (; *texts; texts++)
        words_add(&words, *texts, are_literal);
    return words;
}

/* Returns where the word ends, or NULL if its quote is not closed there. */
static const char *read_quoted(const char *at, struct text *word)
{
    at = text_add_quoted(word, at);
    return *at && strchr(BLANKS, at[1]) ? at + 1 : NULL;
}

bool words_split(const char *line, struct words *words, struct error *error)
{
    *words = (struct words){0};
    for (const char *at = line + strspn(line, BLANKS); *at; at += strspn(at, BLANKS)) {
        if (*at == '#' && (words->count == 0 || !isdigit((unsigned char)at[1])))
            break;
        const bool is_quoted = *at == '"' || *at == '\'';
        struct text word = {0};
        if (!is_quoted)
            text_add(&word, at, strcspn(at, BLANKS));
        at = is_quoted ? read_quoted(at, &word) : at + word.size;
        words_add(words, text_string(&word), is_quoted);
        text_free(&word);
        if (!at) {
            words_free(words);
            return FAIL_INPUT(error, "a quote does not close at the end of its word; write \"the "
                                     "text\", and \\\" for a quote inside it");
        }
    }
    return true;
}

void words_free(struct words *words)
{
    for (size_t i = 0; i < words->count; i++)
        free(words->items[i].text);
    free(words->items);
    *words = (struct words){0};
}
