#include "model/checks.h"

#include "model/block_types.h"
#include "model/signal.h"

bool vendor_allows(const struct dialect *dialect, const struct signal *parameter,
                   struct value value, struct error *error)
{
    struct plc_field limits = *signal_field(parameter);
    if (limits.format == PLC_TIME)
        limits.max = dialect->longest_time_ms;
    for (size_t i = 0; i < dialect->range_count; i++) {
        const struct vendor_range *range = &dialect->ranges[i];
        if (range->type == parameter->block->type && same_name(range->field, limits.name)) {
            limits.min = range->min;
            limits.max = (uint32_t)range->max;
        }
    }
    return plc_field_allows(&limits, value.number) ||
           FAIL_INPUT(error, "%s works here, but the %s itself takes %s",
                      value_text(&limits, value).text, dialect->vendor, range_text(&limits).text);
}

static void check_pins(const struct dialect *dialect, const struct block *block,
                       struct findings *findings)
{
    const struct plc_block_type *type = block->type;
    unsigned wired = 0;
    for (unsigned i = 0; i < plc_pin_count(type); i++)
        wired += block->pins[i].line > 0 ? 1 : 0;
    if (is_gate(type) && wired == 0) {
        add_warning(findings, block->line, "B%u (%s) has no inputs; wire one, as in 'in1 = I1'",
                    block->number, type->name);
        return;
    }
    if (is_gate(type) && wired > dialect->gate_inputs)
        add_warning(findings, block->line,
                    "B%u has %u inputs; that works here, but the %s itself takes %u", block->number,
                    wired, dialect->vendor, dialect->gate_inputs);
    for (unsigned i = 0; i < plc_pin_count(type); i++) {
        const struct plc_pin *pin = plc_pin_at(type, i);
        if (block->pins[i].line == 0 && pin->flags & PLC_PIN_NEEDED)
            add_warning(findings, block->line,
                        "pin '%s' of B%u (%s) is open and reads as 0; wire it", pin->name,
                        block->number, type->name);
    }
}

static void check_settings(const struct dialect *dialect, const struct block *block,
                           struct findings *findings)
{
    for (unsigned i = 0; i < block->type->field_count; i++) {
        const struct plc_field *field = &block->type->fields[i];
        const struct setting *setting = &block->settings[i];
        const struct signal parameter = field_signal(block, i);
        struct error error;
        if (field->role != PLC_PARAMETER || field->format == PLC_TEXT ||
            setting->source.kind != SIGNAL_OPEN)
            continue;
        if (setting->line == 0 && field->format == PLC_TIME && field->initial == 0)
            add_warning(findings, block->line,
                        "B%u (%s) has no '%s', so that is 0s; add one, as in '%s = 5s'",
                        block->number, block->type->name, field->name, field->name);
        else if (!vendor_allows(dialect, &parameter, setting->value, &error))
            add_warning(findings, setting->line, "%s: %s", field->name, error.message);
    }
}

void check_program(const struct program *program, struct findings *findings)
{
    for (size_t i = 0; i < program->block_count; i++) {
        const struct block *block = &program->blocks[i];
        if (block->type) {
            check_pins(program->dialect, block, findings);
            check_settings(program->dialect, block, findings);
        }
    }
}
