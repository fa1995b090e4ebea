#include "codec/import/xinje/xc.h"

#include <ctype.h>
#include <string.h>

#include "codec/parser/instructions.h"

#define FIRST_SPECIAL 8000U
#define FIRST_LONG_COUNTER 300U
/* Precise timers and high-speed counters. */
#define FIRST_FAST 600U
#define FIRST_ON_MODULE 100U
#define FIRST_ON_BOARD 1000U

/* In the order of FD8202 to FD8206. Each has its word views and values. */
static const struct {
    const char *prefix, *kin;
    unsigned first;
} kept_kinds[XC_KEPT_KINDS] = {
    {"D", "D", 4000},      {"M", "M DM", 3000}, {"T", "T TD DT", 620},
    {"C", "C CD DC", 320}, {"S", "S DS", 512},
};

/* The XD has these under the same number, less 8000. */
static const struct {
    const char *prefix;
    unsigned first, last;
} same_specials[] = {
    {"M", 8000, 8003}, {"M", 8011, 8014}, {"M", 8020, 8022},
    {"M", 8032, 8032}, {"M", 8034, 8034}, {"D", 8010, 8019},
};

/* The XD has these too, but their operands or their settings mean something else. */
#define OTHER_MEANINGS "PID PWM FRQM STR STOP SEND RCV FROM TO TCMP"
#define MODBUS_REQUESTS "COLR INPR COLW MCLW REGR INRR REGW MRGW"

struct xc xc_of(const struct xml *data)
{
    struct xc xc;
    bool is_set = false;
    const struct xml *entry = xml_first(data, "HoldMem");
    for (unsigned i = 0; i < XC_KEPT_KINDS; i++, entry = entry ? entry->next : NULL) {
        long first = 0;
        const bool is_valid = xml_integer(entry, "", 0, INT16_MAX, &first);
        xc.first_kept[i] = is_valid ? (unsigned)first : kept_kinds[i].first;
        is_set |= is_valid && first > 0;
    }
    for (unsigned i = 0; i < XC_KEPT_KINDS && !is_set; i++) /* zeros until someone edits them */
        xc.first_kept[i] = kept_kinds[i].first;
    return xc;
}

void note_xc(struct statements *notes, const struct xc *xc, const struct xml *data)
{
    struct word kept = {""};
    for (unsigned i = 0; i < XC_KEPT_KINDS; i++)
        kept = word_list(kept, word_of("%s%u", kept_kinds[i].prefix, xc->first_kept[i]).text);
    add_note(notes, STATEMENT_INFERENCE,
             "this XC program is respelled for the XD, whose Modbus addresses differ. The XC is "
             "taken to keep its devices through a power cut from %s on, so those have an H here",
             kept.text);
    for (const struct xml *entry = xml_first(data, "DetailHoldMem"); entry; entry = entry->next) {
        long first = 0;
        if (xml_integer(entry, "", 1, INT16_MAX, &first)) {
            add_note(notes, STATEMENT_UNTRANSLATED,
                     "the retentive ranges for each kind of timer and counter (FD8323 to FD8334); "
                     "use HT and HC for those");
            break;
        }
    }
}

bool is_xc_special(const struct device_name *name)
{
    return is_among(name->prefix, "M DM D FD") && name->number >= FIRST_SPECIAL;
}

static bool rename_special(struct device_name *name)
{
    for (size_t i = 0; i < PLC_COUNT(same_specials); i++) {
        if (same_name(name->prefix, same_specials[i].prefix) &&
            name->number >= same_specials[i].first && name->number <= same_specials[i].last) {
            *name = (struct device_name){{'S', name->prefix[0]}, name->number - FIRST_SPECIAL};
            return true;
        }
    }
    return false;
}

bool rename_for_xd(const struct xc *xc, struct device_name *name)
{
    if (is_xc_special(name))
        return rename_special(name);
    if (is_among(name->prefix, "T TD DT C CD DC") && name->number >= FIRST_FAST)
        return false;
    if (is_among(name->prefix, "X Y DX DY ID QD") && name->number >= FIRST_ON_MODULE) {
        if (name->number >= FIRST_ON_BOARD)
            return false;
        name->number += 10000 - FIRST_ON_MODULE;
    }
    for (unsigned i = 0; i < XC_KEPT_KINDS; i++) {
        if (is_among(name->prefix, kept_kinds[i].kin) && name->number >= xc->first_kept[i]) {
            char *letters = name->prefix + (name->prefix[0] == 'D' && name->prefix[1] ? 1 : 0);
            memmove(letters + 1, letters, strlen(letters) + 1);
            *letters = 'H';
            break;
        }
    }
    return true;
}

/* "OUT T0 K10". A timer's number says its base and whether it accumulates; a counter's, its width.
 */
static void respell_coil(struct statement *statement)
{
    static const char *const bases[] = {"K100", "K10", "K1"};
    const char *operands = statement->text;
    struct device_name name;
    const bool is_coil = same_name(take_word(&operands, " ").text, "OUT");
    const char *preset = is_coil ? device_name_read(operands, &name) : NULL;
    if (!preset || *preset != ' ' || !is_among(name.prefix, "T C") || name.number >= FIRST_FAST)
        return;
    struct text text = {0};
    if (name.prefix[0] == 'T')
        text_print(&text, "%s %s %s", name.number / 100 % 2 ? "TMR_A" : "TMR", operands,
                   bases[name.number / 200]);
    else
        text_print(&text, "%s %s", name.number < FIRST_LONG_COUNTER ? "CNT" : "DCNT", operands);
    set_text(statement, text.data);
    text_free(&text);
}

static void rename_devices(const struct xc *xc, struct statement *statement)
{
    struct text text = {0};
    struct device_name name;
    const char *done = statement->text;
    for (const char *start, *end = done; (start = next_device(end, &name, &end));) {
        const struct word written = device_name_text(&name);
        if (!rename_for_xd(xc, &name)) {
            set_fault(
                statement,
                word_of("the XC's %s has no certain counterpart on the XD", written.text).text);
            text_free(&text);
            return;
        }
        text_add(&text, done, (size_t)(start - done));
        done = start;
        if (is_among(written.text, device_name_text(&name).text) &&
            is_among(name.prefix, "HD HC")) {
            text_print(&text, "H0"); /* the XC has no such devices, so it is a hex number */
            done++;
        } else if (!same_name(written.text, device_name_text(&name).text)) {
            text_print(&text, "%s", device_name_text(&name).text);
            done = end;
        }
    }
    text_print(&text, "%s", done);
    set_text(statement, text.data);
    text_free(&text);
}

/* A ZRST from plain devices into retentive ones becomes two. This adds the first of them. */
static void split_reset(const struct xc *xc, struct statement *statement, struct statements *out)
{
    struct device_name first;
    struct device_name last;
    const char *rest = statement->text;
    if (!same_name(mnemonic_in(statement).text, "ZRST") || !next_device(rest, &first, &rest) ||
        *rest != ' ' || !next_device(rest, &last, &rest) || *rest ||
        !same_name(first.prefix, last.prefix))
        return;
    for (unsigned i = 0; i < XC_KEPT_KINDS; i++) {
        const char *prefix = kept_kinds[i].prefix;
        const unsigned kept = xc->first_kept[i];
        if (!same_name(first.prefix, prefix) || first.number >= kept || last.number < kept)
            continue;
        add_instruction(out, statement->place,
                        word_of("ZRST %s%u %s%u", prefix, first.number, prefix, kept - 1).text,
                        NULL, NULL);
        set_text(statement, word_of("ZRST %s%u %s%u", prefix, kept, prefix, last.number).text);
    }
}

/* The inputs, counters and timers behind the other interrupts are not the XD's. */
static bool is_foreign_label(const char *mnemonic)
{
    struct device_name name;
    return is_label_shaped(mnemonic) && device_name_read(mnemonic, &name) &&
           name.prefix[0] == 'I' && name.number / 1000 != 4;
}

void respell_for_xd(const struct xc *xc, struct statements *statements)
{
    struct statements out = {0};
    bool has_timer = false;
    bool has_request = false;
    for (size_t i = 0; i < statements->count; i++) {
        struct statement *statement = &statements->items[i];
        if (is_among(mnemonic_in(statement).text, OTHER_MEANINGS))
            set_fault(statement, "the XC's operands or settings for it differ from the XD's");
        else if (is_foreign_label(mnemonic_in(statement).text))
            set_fault(statement, "the XC numbers its interrupts in another way than the XD");
        if (statement->kind == STATEMENT_INSTRUCTION && !statement->fault) {
            respell_coil(statement);
            split_reset(xc, statement, &out);
            rename_devices(xc, statement);
        }
        const struct word mnemonic = mnemonic_in(statement);
        if (!has_timer && (has_timer = is_among(mnemonic.text, "TMR TMR_A")))
            add_note(&out, STATEMENT_INFERENCE,
                     "the XC's timers are taken to count 100 ms from T0, 10 ms from T200 and 1 ms "
                     "from T400 on, and the second hundred of each to accumulate");
        if (!has_request && (has_request = is_among(mnemonic.text, MODBUS_REQUESTS)))
            add_note(&out, STATEMENT_INFERENCE,
                     "the XC's Modbus instructions are taken to have the XD's operands and ports");
        add_copy(&out, statement);
    }
    statements_free(statements);
    *statements = out;
}

struct word overrun_of(const struct xc *xc, const struct instruction *instruction, bool *is_certain)
{
    struct word first = {""};
    *is_certain = false;
    for (unsigned i = 0; instruction->type && plc_has_operand(instruction->type, i); i++) {
        const struct signal *device = &instruction->operands[i].device;
        const struct plc_operand_type *use = operand_type_of(instruction, i);
        for (unsigned kind = 0; kind < XC_KEPT_KINDS && !*is_certain; kind++) {
            /* A range with two ends is checked by those. */
            if (use->extent == PLC_TO_LAST || !is_device(device, kept_kinds[kind].kin) ||
                range_of(instruction, i).end <= xc->first_kept[kind])
                continue;
            first = word_of("%s%u", device->area->prefix, xc->first_kept[kind]);
            *is_certain = extent_of(instruction, i).end > xc->first_kept[kind];
        }
    }
    return first;
}
