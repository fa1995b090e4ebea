#include "codec/edit/sections.h"

#include <ctype.h>
#include <string.h>

#include "codec/text/patch.h"
#include "model/program/block_types.h"
#include "model/program/variables.h"
#include "model/support/typography.h"

const struct section *section_named(const struct source *source, const char *name)
{
    for (size_t i = 0; i < source->document.section_count; i++) {
        if (same_name(name, source->document.sections[i].name))
            return &source->document.sections[i];
    }
    return NULL;
}

const struct block *section_block(const struct source *source, const struct section *section)
{
    unsigned long number = 0;
    const struct block *block =
        block_number_read(section->name, &number) ? program_block(&source->program, number) : NULL;
    return block && block->type && block->line == section->line ? block : NULL;
}

/* NULL for a key that is no field. */
static const struct plc_field *field_for(const struct block *block, const char *key)
{
    const int index =
        block ? field_index_of(block->type, own_key_for(block->type, key)) : NOT_FOUND;
    return index != NOT_FOUND ? &block->fields[index] : NULL;
}

struct text sections_set(const struct source *source, const char *section_name, const char *key,
                         const char *value)
{
    const struct section *section = section_named(source, section_name);
    const struct entry *entry = section ? section_entry(section, key) : NULL;
    const struct plc_field *field = section ? field_for(section_block(source, section), key) : NULL;
    struct patch patch = {.document = &source->document};
    if (!value[0] && entry)
        patch_remove_line(&patch, entry->whole);
    else if (value[0] && !section)
        patch_add_section(&patch, section_name, key, value);
    else if (value[0])
        (strpbrk(value, ";\"") || (field && field->format == PLC_TEXT)
             ? patch_set_quoted
             : patch_set)(&patch, section, key, value);
    return patch_finish(&patch);
}

struct text sections_add(const struct source *source, const char *section_name)
{
    struct patch patch = {.document = &source->document};
    patch_add_section(&patch, section_name, NULL, NULL);
    return patch_finish(&patch);
}

/* Whether the entry's value lies in the block, or the user-defined block, of that section. */
static bool ties_section(const struct source *source, const struct entry *entry,
                         const struct section *section)
{
    const char *text = entry->value;
    struct signal value;
    struct error ignored;
    if (!signal_read(&source->program, take_word(&text, BLANKS).text, &value, &ignored) ||
        !value.block)
        return false;
    for (const struct instance *scope = value.block->scope; scope; scope = scope->parent) {
        if (scope->line == section->line)
            return true;
    }
    return value.block->line == section->line;
}

struct text sections_remove(const struct source *source, const struct section *section)
{
    struct patch patch = {.document = &source->document};
    patch_remove_line(&patch, section->header);
    for (size_t i = 0; i < section->entry_count; i++)
        patch_remove_line(&patch, section->entries[i].whole);
    /* Left there, they would tie themselves to the next block that gets this number. */
    const struct section *ties = section_named(source, VARIABLES_SECTION);
    for (size_t i = 0; ties && i < ties->entry_count; i++) {
        if (ties_section(source, &ties->entries[i], section))
            patch_remove_line(&patch, ties->entries[i].whole);
    }
    return patch_finish(&patch);
}

const struct section *section_repeated(const struct source *source, const char *name)
{
    for (size_t i = source->document.section_count; i-- > 0;) {
        const struct section *section = &source->document.sections[i];
        if (same_name(name, section->name))
            return section != section_named(source, name) ? section : NULL;
    }
    return NULL;
}

/* What stands between its brackets. */
static struct span title_of(const struct source *source, const struct section *section)
{
    const char *header = text_string(&source->document.text) + section->header.start;
    return (struct span){section->header.start + strcspn(header, "[") + 1,
                         section->header.start + strcspn(header, "]")};
}

struct text sections_retitle(const struct source *source, const struct section *section,
                             const char *name)
{
    struct patch patch = {.document = &source->document};
    patch_replace(&patch, title_of(source, section), name);
    return patch_finish(&patch);
}

struct renaming {
    struct patch patch;
    const char *old_name, *new_name;
};

static bool is_in_name(const char *at)
{
    return isalnum((unsigned char)*at) || *at == '_' ||
           (*at & 0x80 && odd_blank_size(at) + quote_size(at, '"') == 0);
}

/* B007 is B7 too. */
static bool is_old_name(const struct renaming *renaming, const char *word)
{
    unsigned long number = 0;
    unsigned long old_number = 0;
    return same_name(word, renaming->old_name) ||
           (block_number_read(word, &number) &&
            block_number_read(renaming->old_name, &old_number) && number == old_number);
}

/* In a message line, a signal is only what follows an opening brace. */
static void rename_in(struct renaming *renaming, struct span span, bool is_line)
{
    const char *text = text_string(&renaming->patch.document->text);
    char before = ' '; /* the last character that is no blank and no '!' */
    for (size_t at = span.start; at < span.end;) {
        if (odd_blank_size(text + at) > 0) {
            at += odd_blank_size(text + at);
            continue;
        }
        size_t end = at + (text[at] & 0x80 ? quote_size(text + at, '"') : 0);
        const bool is_quote = end > at;
        while (!is_quote && end < span.end && is_in_name(text + end))
            end++;
        if (end > at && (is_line ? before == '{' : before != '.') &&
            is_old_name(renaming, word_of_span(text + at, (size_t)(end - at)).text))
            patch_replace(&renaming->patch, (struct span){at, end}, renaming->new_name);
        if (text[at] == '{' && before == '{')
            before = ' ';
        else if (!strchr("!" BLANKS, text[at]))
            before = text[at];
        at = end > at ? end : at + 1;
    }
}

static void rename_in_section(struct renaming *renaming, const struct section *section,
                              const struct block *block)
{
    for (const struct entry *entry = section->entries;
         entry && entry < section->entries + section->entry_count; entry++) {
        const struct plc_field *field = field_for(block, entry->key);
        const bool holds_words =
            field && ((field->format >= PLC_TIME_OF_DAY && field->format < PLC_TEXT) ||
                      field->format == PLC_TITLE);
        if (!holds_words && !is_among(entry->key, "type retentive protected fast"))
            rename_in(renaming, entry->value_span, field && field->format == PLC_TEXT);
    }
}

/* The values there name another unit's terminals. */
static void rename_in_keys(struct renaming *renaming, const struct section *section)
{
    for (size_t i = 0; i < section->entry_count; i++) {
        const struct entry *entry = &section->entries[i];
        rename_in(renaming, (struct span){entry->whole.start, entry->value_span.start}, false);
    }
}

/* What follows the signal there is a unit, or a cam's part. */
static void rename_in_ties(struct renaming *renaming, const struct section *section)
{
    for (size_t i = 0; i < section->entry_count; i++) {
        const struct entry *entry = &section->entries[i];
        const char *raw = renaming->patch.document->text.data + entry->value_span.start;
        const size_t size = raw_size_of(raw, strcspn(entry->value, BLANKS));
        rename_in(renaming,
                  (struct span){entry->value_span.start,
                                entry->value_span.start + size + entry->is_quoted},
                  false);
    }
}

/* There, a line's first word is a mnemonic, and B1 is a number. */
static void rename_in_listing(struct renaming *renaming, const struct section *section)
{
    unsigned long number = 0;
    for (size_t i = 0; i < section->entry_count && !block_number_read(renaming->old_name, &number);
         i++) {
        const struct entry *entry = &section->entries[i];
        const size_t start = strspn(entry->value, DIGITS BLANKS);
        const char *raw = renaming->patch.document->text.data + entry->value_span.start;
        const size_t skipped = raw_size_of(raw, start + strcspn(entry->value + start, BLANKS));
        rename_in(renaming, (struct span){entry->value_span.start + skipped, entry->value_span.end},
                  false);
    }
}

struct text sections_rename(const struct source *source, const char *old_name, const char *new_name)
{
    struct renaming renaming = {{.document = &source->document}, old_name, new_name};
    for (size_t i = 0; i < source->document.section_count; i++) {
        const struct section *section = &source->document.sections[i];
        unsigned long number = 0;
        /* A user-defined block's insides have numbers and names of their own. */
        if (same_name(section->name, "network"))
            rename_in_keys(&renaming, section);
        if (same_name(section->name, VARIABLES_SECTION))
            rename_in_ties(&renaming, section);
        if (same_name(section->name, LISTING_SECTION))
            rename_in_listing(&renaming, section);
        if (!block_number_read(section->name, &number) && !is_among(section->name, "names outputs"))
            continue;
        if (is_old_name(&renaming, section->name) && block_number_read(section->name, &number))
            patch_replace(&renaming.patch, title_of(source, section), new_name);
        rename_in_section(&renaming, section, section_block(source, section));
    }
    return patch_finish(&renaming.patch);
}
