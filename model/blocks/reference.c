#include "model/blocks/reference.h"

#include <string.h>

#include "model/dialects/dialect.h"
#include "model/program/block_types.h"
#include "model/support/memory.h"
#include "model/values/value.h"

/* Takes `text` over. A key that differs from the one before only in its number joins that row. */
static void add_row(struct key_rows *rows, const char *name, const char *kind, char *text)
{
    struct key_row *last = rows->count > 0 ? &rows->items[rows->count - 1] : NULL;
    const size_t stem = strcspn(name, DIGITS);
    if (!last || !name[stem] || strncmp(last->names.text, name, stem) != 0 ||
        strcmp(last->text, text) != 0) {
        APPEND(rows->items, rows->count, (struct key_row){word_of("%s", name), kind, text});
        return;
    }
    last->names = word_of("%.*s..%s", (int)strcspn(last->names.text, "."), last->names.text, name);
    free(text);
}

static char *field_text(const struct plc_block_type *type, unsigned index)
{
    const struct plc_field *field = &type->fields[index];
    struct text text = {0};
    text_print(&text, "%s", field->doc);
    if (plc_is_compound(field))
        text_print(&text, " (%s)", range_text(field).text);
    if (!plc_is_setting(field) || !plc_is_number(field))
        return text_take(&text);
    text_print(&text, " (%s; default %s", range_text(field).text,
               value_text(field, value_of(field->initial, 0)).text);
    for (size_t i = 0; dialect_at(i); i++) {
        const struct plc_field own = dialect_field(dialect_at(i), type, index);
        if (own.initial != field->initial)
            text_print(&text, ", in %s %s", dialect_at(i)->name,
                       value_text(&own, value_of(own.initial, 0)).text);
    }
    text_print(&text, ")");
    return text_take(&text);
}

static char *pin_text(const struct plc_pin *pin)
{
    struct text text = {0};
    text_print(&text, "%s", pin->doc ? pin->doc : "an input");
    if (pin->doc && pin->flags & (PLC_PIN_OPEN_HIGH | PLC_PIN_ENABLE))
        text_print(&text, "; open, it counts as on%s",
                   pin->flags & PLC_PIN_ENABLE ? ", except in logo" : "");
    return text_take(&text);
}

struct key_rows describe_keys(const struct plc_block_type *type)
{
    static const char *const kinds[] = {[PLC_PARAMETER] = "parameter",
                                        [PLC_FIXED] = "fixed",
                                        [PLC_ACTUAL] = "actual",
                                        [PLC_OUTPUT] = "output",
                                        [PLC_ADJUSTABLE] = "actual"};
    struct key_rows rows = {0};
    for (unsigned i = 0; i < plc_pin_count(type); i++)
        add_row(&rows, pin_at(type, i)->name, i < type->bit_pin_count ? "pin" : "analog pin",
                pin_text(pin_at(type, i)));
    if (type == &plc_analog_math)
        add_row(&rows, "formula", "fixed",
                copy_string("gives the operands, operators and priorities at once"));
    for (unsigned i = 0; i < type->field_count; i++) {
        if (type->fields[i].role != PLC_INTERNAL)
            add_row(&rows, type->fields[i].name, kinds[type->fields[i].role], field_text(type, i));
    }
    if (can_be_fast(type))
        add_row(
            &rows, "fast", "fixed",
            copy_string(
                "yes demands the device's counter or timer, and no leaves the work to the scan"));
    return rows;
}

void key_rows_free(struct key_rows *rows)
{
    for (size_t i = 0; i < rows->count; i++)
        free(rows->items[i].text);
    free(rows->items);
    *rows = (struct key_rows){0};
}

const char *retention_text(const struct plc_block_type *type)
{
    if (type->traits & PLC_ALWAYS_RETAINS)
        return "always retentive";
    return type->traits & PLC_CAN_RETAIN ? "can be retentive" : NULL;
}

char *example_of(const struct plc_block_type *type)
{
    struct text text = {0};
    text_print(&text, "[B1]\ntype = %s\n%s", type->name, type->example);
    return text_take(&text);
}
