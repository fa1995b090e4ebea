#include "model/compare.h"

#include <string.h>

#include "model/signal.h"
#include "model/support/memory.h"

/* A parameter as a file would give it: a value, a quoted line, or the signal that it follows. */
static char *setting_text(const struct block *block, unsigned field)
{
    const struct plc_field *kind = &block->type->fields[field];
    const struct setting *setting = &block->settings[field];
    struct text text = {0};
    if (kind->format == PLC_TEXT) {
        text_print(&text, "\"%s\"", line_text(block, field));
    } else if (setting->source.kind == SIGNAL_OPEN) {
        text_print(&text, "%s", value_text(kind, setting->value).text);
    } else {
        text_print(&text, "%s", signal_text(&setting->source).text);
        if (kind->format == PLC_TIME &&
            signal_field(&setting->source)->format != PLC_TIME) /* "1s" without the 1 */
            text_print(&text, " %s", &value_text(kind, setting->value).text[1]);
    }
    return text_take(&text);
}

static void note(struct differences *differences, struct word subject, const char *left,
                 const char *right)
{
    if (strcmp(left, right) != 0)
        APPEND(
            differences->items, differences->count,
            (struct difference){copy_string(subject.text), copy_string(left), copy_string(right)});
}

static const char *yes_or_no(bool yes)
{
    return yes ? "yes" : "no";
}

static void compare_settings(struct differences *differences, const struct block *left,
                             const struct block *right, unsigned field)
{
    const struct setting *a = &left->settings[field];
    const struct setting *b = &right->settings[field];
    /* 90s and 1m30s are the same time. */
    if (left->type->fields[field].format != PLC_TEXT && a->source.kind == SIGNAL_OPEN &&
        b->source.kind == SIGNAL_OPEN && a->value.number == b->value.number)
        return;
    char *left_text = setting_text(left, field);
    char *right_text = setting_text(right, field);
    const struct signal parameter = field_signal(left, field);
    note(differences, signal_text(&parameter), left_text, right_text);
    free(left_text);
    free(right_text);
}

static void compare_blocks(struct differences *differences, unsigned number,
                           const struct block *left, const struct block *right)
{
    if (!left || !right || left->type != right->type) {
        note(differences, word_of("B%u", number), left ? left->type->name : "",
             right ? right->type->name : "");
        return;
    }
    for (unsigned i = 0; i < plc_pin_count(left->type); i++)
        note(differences, word_of("B%u.%s", number, plc_pin_at(left->type, i)->name),
             signal_text(&left->pins[i].source).text, signal_text(&right->pins[i].source).text);
    for (unsigned i = 0; i < left->type->field_count; i++)
        compare_settings(differences, left, right, i);
    note(differences, word_of("B%u.retentive", number), yes_or_no(left->is_retentive),
         yes_or_no(right->is_retentive));
    note(differences, word_of("B%u.protected", number), yes_or_no(left->is_protected),
         yes_or_no(right->is_protected));
}

static struct word driver_of(const struct program *program, const struct signal *target)
{
    const struct wire *wire = program_wire(program, target);
    return wire ? signal_text(&wire->source) : (struct word){""};
}

static void compare_wires(struct differences *differences, const struct program *left,
                          const struct program *right)
{
    for (size_t i = 0; i < left->dialect->area_count; i++) {
        const struct area *area = &left->dialect->areas[i];
        for (unsigned index = 0; index < area_size(area); index++) {
            const struct signal target = terminal_signal(area, index);
            note(differences, signal_text(&target), driver_of(left, &target).text,
                 driver_of(right, &target).text);
        }
    }
}

static void compare_names(struct differences *differences, const struct program *left,
                          const struct program *right)
{
    for (size_t i = 0; i < left->name_count; i++) {
        const struct name *name = left->names[i];
        const struct name *other = program_name(right, name->text);
        note(differences, word_of("name '%s'", name->text), signal_text(&name->signal).text,
             other ? signal_text(&other->signal).text : "");
    }
    for (size_t i = 0; i < right->name_count; i++) {
        const struct name *name = right->names[i];
        if (!program_name(left, name->text))
            note(differences, word_of("name '%s'", name->text), "",
                 signal_text(&name->signal).text);
    }
}

struct differences compare_programs(const struct program *left, const struct program *right)
{
    struct differences differences = {0};
    note(&differences, word_of("program name"), left->title, right->title);
    note(&differences, word_of("dialect"), left->dialect->name, right->dialect->name);
    for (unsigned number = 0; number <= BLOCK_NUMBER_MAX; number++) {
        const struct block *a = program_block(left, number);
        const struct block *b = program_block(right, number);
        if (a || b)
            compare_blocks(&differences, number, a, b);
    }
    if (left->dialect == right->dialect)
        compare_wires(&differences, left, right);
    compare_names(&differences, left, right);
    return differences;
}

void differences_free(struct differences *differences)
{
    for (size_t i = 0; i < differences->count; i++) {
        free(differences->items[i].subject);
        free(differences->items[i].left);
        free(differences->items[i].right);
    }
    free(differences->items);
    *differences = (struct differences){0};
}
