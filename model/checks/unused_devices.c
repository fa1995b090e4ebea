/* Timers, counters and steps that a listing uses at one end only: most often a mistyped number. */
#include "model/checks/ladder.h"
#include "model/support/memory.h"

enum mention {
    IS_DRIVEN = 1,
    IS_READ = 2,
};

static bool only_clears(const struct instruction *instruction)
{
    return is_among(instruction->type->mnemonic, "RST ZRST");
}

static void note_mentions(uint8_t *mentions, const struct area *area,
                          const struct instruction *instruction)
{
    for (unsigned i = 0; instruction->type && plc_has_operand(instruction->type, i); i++) {
        if (instruction->operands[i].device.area != area || only_clears(instruction))
            continue;
        const bool drives = operand_type_of(instruction, i)->flags & PLC_WRITES &&
                            instruction->opcode != PLC_DO_STL;
        const struct terminal_run run = range_of(instruction, i);
        for (unsigned index = run.first; index < run.end; index++)
            mentions[index] |= drives ? IS_DRIVEN : IS_READ;
    }
}

static void check_area(const struct program *program, const struct area *area,
                       struct findings *findings)
{
    const struct listing *listing = program->ladder;
    const bool holds_steps = is_among(area->prefix, "S HS");
    uint8_t *mentions = allocate(area_size(area), sizeof *mentions);
    for (size_t i = 0; i < listing->count; i++)
        note_mentions(mentions, area, &listing->items[i]);
    for (size_t i = 0; i < listing->count; i++) {
        const struct instruction *instruction = &listing->items[i];
        if (!instruction->type || !plc_has_operand(instruction->type, 0))
            continue;
        const struct signal *device = &instruction->operands[0].device;
        if (device->area != area || device->view.index_area)
            continue;
        if (instruction->opcode == PLC_DO_SET_STEP && !(mentions[device->index] & IS_READ))
            add_warning(findings, instruction->line,
                        "%s has no STL, so the steps end here; add one, or end them with RST",
                        signal_text(device).text);
        else if (!holds_steps && plc_is_contact(instruction->type) &&
                 !(mentions[device->index] & IS_DRIVEN) && !program_wire(program, device))
            add_warning(findings, instruction->line,
                        "nothing runs %s, so it stays off; check its number, or add its %s",
                        signal_text(device).text, is_device(device, "T HT") ? "TMR" : "CNT");
        else
            continue;
        mentions[device->index] = IS_DRIVEN | IS_READ; /* once is enough */
    }
    free(mentions);
}

void check_unused_devices(const struct program *program, struct findings *findings)
{
    /* A line with a fault may be the missing end. */
    for (size_t i = 0; i < program->model->area_count && findings->fault_count == 0; i++) {
        if (is_among(program->model->areas[i].prefix, "T HT C HC S HS"))
            check_area(program, &program->model->areas[i], findings);
    }
}
