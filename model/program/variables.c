#include "model/program/variables.h"

#include "model/values/duration.h"

#define MINUTE_MS 60000U

static const struct area *packed_area(const struct model *model, uint8_t type)
{
    for (size_t i = 0; i < model->area_count; i++) {
        if (model->areas[i].traits & AREA_IS_PACKED && model->areas[i].type == type)
            return &model->areas[i];
    }
    return NULL;
}

uint32_t variable_memory_size(const struct model *model)
{
    const struct area *bytes = packed_area(model, PLC_U8);
    return bytes ? area_size(bytes) : 0;
}

struct plc_ref variable_place(const struct signal *variable)
{
    const uint8_t type = variable->area->type;
    return type == PLC_BIT ? (struct plc_ref){(uint16_t)(variable->index / 8),
                                              (uint8_t)(PLC_PACKED_BIT + variable->index % 8)}
                           : (struct plc_ref){(uint16_t)variable->index,
                                              (uint8_t)(PLC_PACKED_U8 + type - PLC_U8)};
}

struct signal variable_at(const struct model *model, struct plc_ref place)
{
    const struct area *area = packed_area(model, plc_unpacked_type(place.type));
    const uint32_t index =
        area && area->type == PLC_BIT ? plc_packed_bits(place).first : place.address;
    return area && terminal_exists(area, index) ? terminal_signal(area, index)
                                                : (struct signal){.kind = SIGNAL_OPEN};
}

bool variables_overlap(const struct signal *a, const struct signal *b)
{
    return signal_is_variable(a) && signal_is_variable(b) &&
           plc_bits_shared(plc_packed_bits(variable_place(a)), plc_packed_bits(variable_place(b))) >
               0;
}

bool wire_is_two_way(const struct wire *wire)
{
    const struct signal *source = &wire->source;
    return wire->is_tie && source->kind == SIGNAL_FIELD &&
           signal_field(source)->role == PLC_PARAMETER &&
           source->block->settings[source->index].source.kind == SIGNAL_OPEN;
}

const struct wire *wire_onto(const struct program *program, const struct signal *terminal,
                             bool is_two_way)
{
    if (!signal_is_variable(terminal))
        return is_two_way ? NULL : program_wire(program, terminal);
    for (size_t i = 0; i < program->wire_count; i++) {
        const struct wire *wire = &program->wires[i];
        if (variables_overlap(&wire->target, terminal) && wire_is_two_way(wire) == is_two_way)
            return wire;
    }
    return NULL;
}

const char *tie_part_name(unsigned part)
{
    static const char *const names[] = {
        [TIE_WHOLE] = "", [TIE_DAYS] = "days", [TIE_ON] = "on", [TIE_OFF] = "off"};
    return part < PLC_COUNT(names) ? names[part] : NULL;
}

bool check_tie(const struct wire *tie, struct error *error)
{
    const struct plc_field *field = signal_field(&tie->source);
    const struct word name = signal_text(&tie->source);
    if (field->format == PLC_CAM && tie->part == TIE_WHOLE)
        return FAIL_INPUT(error, "a cam is tied a part at a time; write '%s on', 'off' or 'days'",
                          name.text);
    if (field->format == PLC_CAM)
        return tie->target.area->type == (tie->part == TIE_DAYS ? PLC_U8 : PLC_I16) ||
               FAIL_INPUT(error, "a cam's days take a VB, and its times a VW; give one of those");
    if (signal_is_written(&tie->source) || tie->part != TIE_WHOLE)
        return FAIL_INPUT(error, "%s is no number that a variable can show; remove the line",
                          name.text);
    return !signal_is_bit(&tie->target) || (field->min == 0 && field->max == 1) ||
           FAIL_INPUT(error, "%s is not a bit; tie it to a VB, a VW or a VD", name.text);
}

uint32_t tie_unit_ms(const struct wire *tie)
{
    return tie->unit_ms == 0 && signal_field(&tie->source)->format == PLC_SECONDS ? MINUTE_MS
                                                                                  : tie->unit_ms;
}

int64_t tie_step(const struct wire *tie)
{
    const uint32_t step_ms = field_unit_ms(signal_field(&tie->source));
    const uint32_t unit_ms =
        tie_unit_ms(tie) > 0 ? tie_unit_ms(tie) : plc_lower_unit_ms(signal_time_base(&tie->source));
    return step_ms > 0 ? unit_ms / step_ms : 1;
}

bool variable_takes(const struct program *program, const struct signal *variable, int64_t number,
                    struct error *error)
{
    const struct wire *tie = program_wire(program, variable);
    if (!tie || !wire_is_two_way(tie) || tie->part != TIE_WHOLE)
        return true;
    const struct plc_field range =
        vendor_field(program->dialect, tie->source.block->type, tie->source.index);
    return plc_field_allows(&range, number * tie_step(tie)) ||
           FAIL_INPUT(error, "it is tied to %s, which takes %s; give a value in that range",
                      signal_text(&tie->source).text, range_text(&range).text);
}

struct word wire_source_text(const struct wire *wire)
{
    const struct word source = signal_text(&wire->source);
    if (wire->unit_ms > 0)
        return word_of("%s %s", source.text, duration_text(wire->unit_ms, PLC_BASE_HOURS).text);
    return wire->part == TIE_WHOLE ? source
                                   : word_of("%s %s", source.text, tie_part_name(wire->part));
}
