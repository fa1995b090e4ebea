#include "codec/import/logo/names.h"

#include <string.h>

#include "codec/import/writer/namer.h"
#include "model/support/memory.h"

/* The editor names these by itself, in every project. */
#define STOCK_FLAGS "M8 M25 M26 M27 M28 M29 M30 M31"
#define MESSAGE_WORDS "time date entime endate"
#define USE_KEYS "type name retentive protected inputs v1 v2 v3 v4"

static struct namer logo_namer(const char *reserved)
{
    struct namer namer = namer_of(&logo_dialect, logo_dialect.models);
    while (*reserved)
        take_name(&namer, take_word(&reserved, " ").text, "");
    return namer;
}

static void put_before(struct text *text, const char *first)
{
    struct text joined = {0};
    text_print(&joined, "%s\n%s", first, text_string(text));
    text_free(text);
    *text = joined;
}

/* Of a comment, as much as makes a name: a short one whole, or its first line, less any aside. */
static struct word summary_for_name(const char *comment)
{
    enum {
        SHORT_LINE = 8,
        SHORT_COMMENT = 18
    };
    comment += strspn(comment, BLANKS "\r\n");
    const int size = (int)strcspn(comment, "\r\n");
    const char *next = comment + size + strspn(comment + size, "\r\n");
    struct word summary = word_of_span(comment, (size_t)size);
    if (size > 0 && comment[size - 1] == '-') /* a word that is broken in two */
        summary = word_of("%.*s%.*s", size - 1, comment, (int)strcspn(next, "\r\n"), next);
    else if (size < SHORT_LINE || strlen(comment) < SHORT_COMMENT)
        summary = word_of("%s", comment);
    return summary.text[0] == '(' ? summary
                                  : word_of_span(summary.text, strcspn(summary.text, "("));
}

static void name_terminal(struct namer *namer, struct terminal *terminal, const char *given)
{
    if (!given[0])
        given = java_text(terminal->block, "fUserDefinedName");
    const char *comment = text_string(&terminal->description);
    terminal->name =
        take_name(namer, given[0] ? given : summary_for_name(comment).text, terminal->label.text);
    if (name_says_all(terminal->name.text, comment))
        text_free(&terminal->description);
    if (!name_says_all(terminal->name.text, given))
        put_before(&terminal->description, given);
}

/* The editor's keys are I1, C1 with an arrow after it, and S1 where there is one register only. */
static struct terminal *terminal_keyed(struct drawing *drawing, const char *key)
{
    struct terminal *terminal = terminal_labelled(drawing, label_at_start(key).text);
    return terminal || key[0] != 'S' ? terminal
                                     : terminal_labelled(drawing, word_of("S1.%s", key + 1).text);
}

static void name_terminals(struct drawing *drawing, struct namer *namer)
{
    const char *given[PLC_COUNT(drawing->terminals)] = {0};
    const struct java_list table = java_list_at(drawing->sheet, "fInputNamesManager.fHashtable");
    for (size_t i = 0; i < table.count && i < 4 * PLC_COUNT(given); i += 2) {
        const char *key = java_text(java_item(table, i), "");
        const char *text = java_text(java_item(table, i + 1), "");
        const struct terminal *terminal = text[0] ? terminal_keyed(drawing, key) : NULL;
        if (terminal && (terminal->block || !is_among(key, STOCK_FLAGS)))
            given[terminal - drawing->terminals] = text;
        else if (text[0] && !terminal)
            text_print(&drawing->notes, "%s: %s\n", key, text);
    }
    /* The name S1 would hide S1.1, and V0 would hide V0.1. */
    for (size_t i = 0; i < PLC_COUNT(given); i++) {
        const char *address = drawing->terminals[i].address.text;
        if ((drawing->terminals[i].block || given[i]) && strchr(address, '.'))
            take_name(namer, word_of_span(address, strcspn(address, ".")).text, "");
    }
    for (size_t i = 0; i < PLC_COUNT(given); i++)
        name_terminal(namer, &drawing->terminals[i], given[i] ? given[i] : "");
}

static void name_blocks(struct namer *namer, struct element *const *elements, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        struct element *element = elements[i];
        const char *given = java_text(element->block, "fUserDefinedName");
        element->name = take_name(namer, given, word_of("B%u", element->number).text);
        if (!name_says_all(element->name.text, given))
            put_before(&element->comment, given);
    }
}

static void name_connections(struct namer *namer, struct connection *connections, size_t count,
                             const char *prefix)
{
    for (size_t i = 0; i < count; i++) {
        const struct word plain = word_of("%s%zu", prefix, i + 1);
        struct word *name = &connections[i].name;
        *name = take_name(namer, java_text(connections[i].proxy, "fUserDefinedName"), plain.text);
        if (!name->text[0])
            *name = take_name(namer, plain.text, prefix);
    }
}

void give_names(struct drawing *drawing)
{
    struct namer namer = logo_namer(MESSAGE_WORDS);
    name_terminals(drawing, &namer);
    name_blocks(&namer, drawing->elements, drawing->own_count);
    namer_free(&namer);

    for (size_t i = 0; i < drawing->element_count; i++) {
        struct element *use = drawing->elements[i];
        if (!use->is_use)
            continue;
        namer = logo_namer(MESSAGE_WORDS " " USE_KEYS);
        name_connections(&namer, use->inputs, use->input_count, "in");
        name_connections(&namer, use->outputs, use->output_count, "out");
        name_blocks(&namer, drawing->elements + use->first_child, use->child_count);
        namer_free(&namer);
    }
}
