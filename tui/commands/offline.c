/* The commands that need no device. */
#include <stdlib.h>

#include "model/blocks/reference.h"
#include "model/program/block_types.h"
#include "model/program/listing.h"
#include "model/values/value.h"
#include "protocol/links/ports.h"
#include "target_runtime/ladder/functions.h"
#include "tui/commands/handlers.h"

void put_findings(json_t *object, const struct findings *findings)
{
    json_t *faults = put_array(object, "faults");
    json_t *warnings = put_array(object, "warnings");
    for (size_t i = 0; i < findings->count; i++) {
        json_t *finding = append_object(findings->items[i].is_fault ? faults : warnings);
        put_integer(finding, "line", findings->items[i].line);
        put_string(finding, "message", findings->items[i].message);
    }
}

/* Another runtime may have it, so this is no fault. */
static void warn_of_unknown_functions(struct source *source)
{
    const struct listing *listing = source->program.ladder;
    for (size_t i = 0; listing && i < listing->count; i++) {
        const struct instruction *call = &listing->items[i];
        const char *text = call->text;
        if (is_operation(call, PLC_DO_FUNCTION) &&
            !plc_find_function(plc_built_functions, call->operands[2].number))
            add_warning(&source->findings, call->line,
                        "%s is no instruction, and no C function block of this plcterm; mend the "
                        "name, or build it in with 'make FUNCTIONS=FILE'",
                        take_word(&text, " ").text);
    }
    findings_sort(&source->findings);
}

bool run_check(struct call *call)
{
    const char *path = argument(call, 0);
    struct source *source = source_load(path, call->error);
    if (!source)
        return false;
    warn_of_unknown_functions(source);
    put_string(call->json, "file", path);
    put_findings(call->json, &source->findings);
    struct image image;
    const bool sound = session_report_findings(call->session, path, source, call->error) &&
                       compile(source, &image, call->error);
    if (sound) {
        say(call, "%s: %s, image %u bytes, memory %u bytes", path,
            size_of_program(&source->program).text, image.view.size, image.view.layout.size);
        put_integer(call->json, "blocks", (int64_t)source->program.block_count);
        if (source->program.ladder)
            put_integer(call->json, "instructions", (int64_t)listing_size(source->program.ladder));
        put_integer(call->json, "image_bytes", image.view.size);
        put_integer(call->json, "memory_bytes", image.view.layout.size);
        text_free(&image.bytes);
    }
    source_free(source);
    return sound;
}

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

bool run_ports(struct call *call)
{
    struct ports ports = ports_list();
    json_t *list = put_array(call->json, "ports");
    for (size_t i = 0; i < ports.count; i++) {
        const struct port *port = &ports.items[i];
        json_t *json = append_object(list);
        say(call, "%s  %s%s%s", port->path, port->description, port->stable_path ? "  " : "",
            port->stable_path ? port->stable_path : "");
        put_string(json, "path", port->path);
        put_string(json, "description", port->description);
        put_string(json, "stable_path", port->stable_path);
    }
    if (ports.count == 0)
        confirm(
            call,
            "no serial ports found; plug an adapter in, or give a pseudo-terminal's path to -p");
    ports_free(&ports);
    return true;
}
