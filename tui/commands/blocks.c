/* The catalog of block types. */
#include <stdlib.h>

#include "model/blocks/reference.h"
#include "model/program/block_types.h"
#include "model/values/value.h"
#include "tui/commands/handlers.h"

static void put_field(json_t *json, const struct plc_field *field)
{
    const bool has_default = plc_is_setting(field) && !plc_is_text(field);
    put_string(json, "name", field->name);
    put_string(json, "description", field->doc);
    put_string(json, "range", range_text(field).text);
    put_string(json, "default",
               has_default ? value_text(field, value_of(field->initial, 0)).text : NULL);
}

static void put_type(json_t *json, const struct plc_block_type *type, const char *example)
{
    put_string(json, "type", type->name);
    put_string(json, "description", type->doc);
    put_boolean(json, "can_be_retentive", retention_text(type) != NULL);
    json_t *pins = put_array(json, "pins");
    for (unsigned i = 0; i < plc_pin_count(type); i++) {
        const struct plc_pin *pin = pin_at(type, i);
        json_t *item = append_object(pins);
        put_string(item, "name", pin->name);
        put_string(item, "description", pin->doc ? pin->doc : "an input");
        put_boolean(item, "analog", i >= type->bit_pin_count);
    }
    json_t *parameters = put_array(json, "parameters");
    json_t *actuals = put_array(json, "actual_values");
    json_t *outputs = put_array(json, "outputs");
    for (const struct plc_field *field = type->fields;
         field && field < type->fields + type->field_count; field++) {
        json_t *values = field->role == PLC_OUTPUT ? outputs : actuals;
        if (field->role != PLC_INTERNAL)
            put_field(append_object(plc_is_setting(field) ? parameters : values), field);
    }
    put_string(json, "example", example);
}

static void describe_type(const struct call *call, const struct plc_block_type *type)
{
    const char *retention = retention_text(type);
    say(call, "%s%s%s%s\n%s", type->name,
        type->aliases[0] ? word_of(" (also %s)", type->aliases).text : "", retention ? ", " : "",
        retention ? retention : "", type->doc);
    struct key_rows rows = describe_keys(type);
    for (size_t i = 0; i < rows.count; i++)
        say(call, "  %-9s %-10s %s", rows.items[i].names.text, rows.items[i].kind,
            rows.items[i].text);
    key_rows_free(&rows);
    char *example = example_of(type);
    say(call, "\n%s", example);
    put_type(call->json, type, example);
    free(example);
}

bool run_blocks(struct call *call)
{
    const struct plc_block_type *type = NULL;
    if (call->argument_count > 0) {
        if (!block_type_find(argument(call, 0), &type, call->error))
            return false;
        describe_type(call, type);
        return true;
    }
    json_t *types = put_array(call->json, "types");
    for (size_t i = 0; (type = block_type_at(i)); i++) {
        json_t *json = append_object(types);
        say(call, "%-19s %s", type->name, type->doc);
        put_string(json, "type", type->name);
        put_string(json, "description", type->doc);
    }
    return true;
}
