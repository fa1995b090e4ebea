#include "model/program/device_views.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "target_runtime/ladder/machine.h"

#define PACKABLE "X Y M S T C HM HS HT HC"
#define NUMBER(kind, least, most, how)                                                             \
    {                                                                                              \
        .type = (kind), .min = (least), .max = (most), .notation = (how)                           \
    }
#define WIDE(how) NUMBER(PLC_I32, INT32_MIN, INT32_MAX, how)

static const struct {
    const char *name, *synonyms;
    uint8_t words;
    struct plc_field field;
} casts[] = {
    [CAST_NONE] = {"", "", 1, NUMBER(PLC_I16, INT16_MIN, INT16_MAX, NOTATION_WORD)},
    [CAST_BIT] = {"", "", 1, NUMBER(PLC_BIT, 0, 1, NOTATION_USUAL)},
    [CAST_LONG] = {"long", "dint i32", 2, WIDE(NOTATION_LONG)},
    [CAST_QUAD] = {"quad", "lint i64", 4, WIDE(NOTATION_QUAD)},
    [CAST_FLOAT] = {"float", "real f32", 2, WIDE(NOTATION_FLOAT)},
    [CAST_DOUBLE] = {"double", "lreal f64", 4, WIDE(NOTATION_DOUBLE)},
};

bool check_one_place(const struct signal *signal, struct error *error)
{
    const bool is_pair = signal->view.cast == CAST_LONG && signal->index % 2 == 0 &&
                         !signal->view.is_packed && !signal->view.index_area;
    if (signal->area && signal->area->traits & AREA_IS_SECRET)
        return FAIL_INPUT(error, "%s is secret; only the ladder can compare it",
                          view_text(signal).text);
    return signal_is_single_terminal(signal) || is_pair ||
           FAIL_INPUT(error,
                      "only the ladder can take %s; copy it there to a relay, a register, or the "
                      ".long of an even one",
                      view_text(signal).text);
}

bool is_device(const struct signal *signal, const char *prefixes)
{
    return signal->kind == SIGNAL_TERMINAL && is_among(signal->area->prefix, prefixes);
}

unsigned view_span(const struct signal *signal)
{
    return casts[signal->view.cast].words * (signal->view.is_packed ? 16U : 1U);
}

unsigned view_words(const struct signal *signal)
{
    return signal_is_bit(signal) ? 0 : casts[signal->view.cast].words;
}

struct signal view_of_words(struct signal signal, unsigned words, bool is_real)
{
    if (words == 2 || words == 4)
        signal.view.cast = (uint8_t)((is_real ? CAST_FLOAT : CAST_LONG) + words / 4);
    return signal;
}

bool packed_find(const struct model *model, const char *name, struct signal *signal)
{
    *signal = (struct signal){.kind = SIGNAL_TERMINAL, .view.is_packed = true};
    const bool exists = toupper((unsigned char)name[0]) == 'D' &&
                        terminal_find(model, name + 1, &signal->area, &signal->index);
    if (signal->area && !(signal->area->traits & AREA_IS_SPARSE && is_device(signal, PACKABLE)))
        signal->area = NULL;
    return exists && signal->area;
}

bool view_fits(const struct signal *signal, struct error *error)
{
    const struct terminal_run bank = bank_of(signal->area, signal->index);
    return signal->index + view_span(signal) <= bank.end ||
           FAIL_INPUT(error, "%s runs past %s; start lower", view_text(signal).text,
                      terminal_name(signal->area, bank.end - 1).text);
}

bool view_read(const char *member, struct signal *signal, struct error *error)
{
    const struct word name = view_text(signal);
    if (signal_is_bit(signal) || signal->view.cast != CAST_NONE)
        return FAIL_INPUT(error, "%s is not a word, so it has no '.%s'; leave that out", name.text,
                          member);
    if (member[0] && !member[strspn(member, DIGITS)]) {
        const unsigned long bit = strtoul(member, NULL, 10);
        signal->view.cast = CAST_BIT;
        signal->view.bit = (uint8_t)bit;
        if (signal->view.is_packed)
            return FAIL_INPUT(error, "%s is made of bits already; name the one that you mean",
                              name.text);
        return bit < 16 ||
               FAIL_INPUT(error, "%s has no bit %s; they count from 0 to 15", name.text, member);
    }
    for (unsigned cast = CAST_LONG; cast < PLC_COUNT(casts); cast++) {
        if (same_name(member, casts[cast].name) || is_among(member, casts[cast].synonyms)) {
            signal->view.cast = (uint8_t)cast;
            return view_fits(signal, error);
        }
    }
    return FAIL_INPUT(error,
                      "%s has no '.%s'; write a bit from .0 to .15, or .long, .quad, .float or "
                      ".double",
                      name.text, member);
}

bool view_set_index(struct signal *signal, const struct signal *index, struct error *error)
{
    if (signal->kind != SIGNAL_TERMINAL || signal->view.index_area)
        return FAIL_INPUT(error, "%s takes no index; leave the brackets out",
                          signal_text(signal).text);
    if (!is_device(index, "D HD") || !signal_is_single_terminal(index))
        return FAIL_INPUT(error, "%s cannot be an index; use a D or HD register, as in D0[D10]",
                          signal_text(index).text);
    signal->view.index_area = index->area;
    signal->view.index_register = index->index;
    return true;
}

bool view_resolve_index(struct signal *signal, int64_t index)
{
    const struct terminal_run bank = bank_of(signal->area, signal->index);
    index += signal->index;
    if (index < bank.first || index + view_span(signal) > bank.end)
        return false;
    signal->index = (uint32_t)index;
    signal->view.index_area = NULL;
    signal->view.index_register = 0;
    return true;
}

struct word view_text(const struct signal *signal)
{
    const struct device_view *view = &signal->view;
    struct word text = word_of("%s%s", view->is_packed ? "D" : "",
                               terminal_name(signal->area, signal->index).text);
    if (view->index_area)
        text = word_of("%s[%s]", text.text,
                       terminal_name(view->index_area, view->index_register).text);
    if (view->cast == CAST_BIT)
        return word_of("%s.%u", text.text, view->bit);
    return view->cast == CAST_NONE ? text : word_of("%s.%s", text.text, casts[view->cast].name);
}

const struct plc_field *view_field(const struct signal *signal)
{
    const bool is_relay = signal->area->type == PLC_BIT && !signal->view.is_packed;
    return &casts[is_relay ? CAST_BIT : signal->view.cast].field;
}

int64_t view_join(const struct signal *signal, const int64_t *parts)
{
    const unsigned bits = signal->area->type == PLC_BIT ? 1 : 16;
    uint64_t raw = 0;
    for (unsigned i = view_span(signal); i-- > 0;)
        raw = raw << bits | (uint16_t)parts[i];
    if (signal_is_bit(signal))
        return (int64_t)(raw >> signal->view.bit & 1);
    return plc_wrap((int64_t)raw, view_words(signal));
}

void view_split(const struct signal *signal, int64_t value, int64_t *parts)
{
    for (unsigned i = 0; i < view_span(signal); i++)
        parts[i] = signal->area->type == PLC_BIT ? (int64_t)((uint64_t)value >> i & 1)
                                                 : (int16_t)((uint64_t)value >> 16 * i);
}
