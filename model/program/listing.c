#include "model/program/listing.h"

#include <inttypes.h>
#include <stdio.h>

#include "model/support/memory.h"

void set_operation(struct instruction *instruction, unsigned opcode)
{
    instruction->opcode = opcode;
    instruction->type = plc_instruction_of(opcode);
}

struct phrase instruction_meaning(const struct instruction *instruction)
{
    struct phrase phrase;
    struct text text = {0};
    const struct plc_instruction *type = instruction->type;
    const char *rest = instruction->text;
    if (instruction->is_label)
        text_print(&text, "%c%04u", instruction->label < FIRST_POINTER ? 'I' : 'P',
                   instruction->label % FIRST_POINTER);
    else
        text_print(&text, "%s",
                   type && type->mnemonic[0] ? type->mnemonic : take_word(&rest, " ").text);
    for (unsigned i = 0; type && plc_has_operand(type, i); i++) {
        const struct operand *operand = &instruction->operands[i];
        const bool is_real = operand_type_of(instruction, i)->flags & PLC_FLOATS;
        if (operand_type_of(instruction, i)->flags & PLC_IMPLICIT)
            continue;
        if (operand->kind == OPERAND_DEVICE)
            text_print(&text, " %s", signal_text(&operand->device).text);
        else if (operand->kind == OPERAND_LABEL)
            text_print(&text, " P%" PRId64, operand->literal.number % FIRST_POINTER);
        else if (is_real)
            text_print(&text, " K%.17g", operand->literal.real);
        else
            text_print(&text, " K%" PRId64, operand->number);
    }
    snprintf(phrase.text, sizeof phrase.text, "%s", text_string(&text));
    text_free(&text);
    return phrase;
}

size_t listing_size(const struct listing *listing)
{
    size_t size = 0;
    for (size_t i = 0; listing && i < listing->count; i++)
        size += listing->items[i].is_label ? 0 : 1;
    return size;
}

enum plc_operand_kind kind_of_operand(const struct operand *operand)
{
    const struct signal *device = &operand->device;
    if (operand->kind != OPERAND_DEVICE)
        return PLC_CONSTANT;
    if (device->area->type == PLC_BIT)
        return device->view.is_packed ? PLC_PACKED : PLC_BITS_AT;
    return device->view.cast == CAST_BIT ? PLC_BITS_OF_WORDS : PLC_WORDS;
}

/* False if the scan reads one from a register. That then counts as 1. */
static bool counts_of(const struct instruction *instruction, uint32_t counts[2])
{
    bool are_known = true;
    for (unsigned i = 0, found = 0; plc_has_operand(instruction->type, i); i++) {
        const struct operand *operand = &instruction->operands[i];
        if (!(operand_type_of(instruction, i)->flags & PLC_COUNTS))
            continue;
        are_known &= operand->kind == OPERAND_CONSTANT;
        counts[found++] = operand->kind == OPERAND_CONSTANT
                              ? (uint32_t)plc_clamp(operand->number, 0, INT16_MAX)
                              : 1;
    }
    return are_known;
}

struct terminal_run extent_of(const struct instruction *instruction, unsigned operand)
{
    const struct plc_operand_type *spec = operand_type_of(instruction, operand);
    const struct signal *device = &instruction->operands[operand].device;
    uint32_t counts[2] = {0};
    counts_of(instruction, counts);
    const uint32_t taken = plc_devices_taken(spec, instruction->type->width,
                                             kind_of_operand(&instruction->operands[operand]),
                                             device->view.bit, counts);
    struct terminal_run run = {device->index, device->index + (taken > 0 ? taken : 1)};
    if (spec->extent == PLC_TO_LAST && instruction->operands[1].device.index > run.first)
        run.end = instruction->operands[1].device.index + 1U;
    return run;
}

struct terminal_run range_of(const struct instruction *instruction, unsigned operand)
{
    enum {
        STATIONS_MAX = 32
    };
    const uint8_t extent = operand_type_of(instruction, operand)->extent;
    const struct signal *device = &instruction->operands[operand].device;
    const struct terminal_run bounds = instruction->operands[operand].bounds;
    const struct terminal_run bank = bounds.end > 0 ? bounds : bank_of(device->area, device->index);
    struct terminal_run run = extent_of(instruction, operand);
    uint32_t counts[2];
    if (device->view.index_area ||
        (extent == PLC_TO_LAST && instruction->operands[1].device.view.index_area))
        return bank;
    if (instruction->type->operand_types[operand] == PLC_OPERAND_COILS_OPEN)
        run.end = run.first + STATIONS_MAX;
    else if (extent == PLC_OPEN_ENDED ||
             (extent != PLC_FIXED_SIZE && extent != PLC_TO_LAST && !counts_of(instruction, counts)))
        run.end = bank.end;
    run.end = run.end < bank.end ? run.end : bank.end;
    return run;
}

struct signal value_register_of(const struct model *model, const struct signal *contact)
{
    struct signal value = *contact;
    if (!is_device(contact, "T HT C HC HSC ET") || contact->view.is_packed)
        return (struct signal){.kind = SIGNAL_OPEN};
    value.area = area_named(model, word_of("%sD", contact->area->prefix).text);
    return value;
}

const struct operand *preset_of(const struct instruction *instruction)
{
    const unsigned first =
        instruction->type ? instruction->type->operand_types[0] : PLC_OPERAND_COIL;
    return (first == PLC_OPERAND_TIMER || first == PLC_OPERAND_COUNTER) &&
                   instruction->type->kind != PLC_WHILE_ON
               ? &instruction->operands[1]
               : NULL;
}

const struct instruction *unconditional_driver_of(const struct listing *listing,
                                                  const struct signal *coil)
{
    for (size_t i = 0; listing && i < listing->count; i++) {
        const struct instruction *out = &listing->items[i];
        if (is_operation(out, PLC_DO_FEND))
            break;
        if (is_operation(out, PLC_DO_OUT) && out->step == NOWHERE && !(out->flags & PLC_AS_ITEM) &&
            out->operands[0].device.area == coil->area &&
            same_name(signal_text(&out->operands[0].device).text, signal_text(coil).text))
            return out;
    }
    return NULL;
}

void listing_free(struct listing *listing)
{
    for (size_t i = 0; listing && i < listing->count; i++) {
        free(listing->items[i].text);
        free(listing->items[i].operands);
    }
    if (listing)
        free(listing->items);
    free(listing);
}
