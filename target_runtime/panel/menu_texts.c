#include "target_runtime/panel/menu_texts.h"

#define DEFINE_WORDS(name, text) const char plc_words_##name[] = text;
PLC_WORDS(DEFINE_WORDS)

const char *plc_language_name(unsigned language)
{
    static const char *const names[] = {"English", "Deutsch", "Español", "Français", "中文"};
    return language < PLC_COUNT(names) ? names[language] : NULL;
}

struct plc_reader plc_menu_texts_in(const char *words, unsigned language)
{
    const char *start = words;
    for (const char *at = words; *at && language > 0; at++) {
        if (*at == '|' && --language == 0)
            start = at + 1;
    }
    size_t size = 0;
    while (start[size] && start[size] != '|')
        size++;
    return plc_reader_of((const uint8_t *)start, size);
}
