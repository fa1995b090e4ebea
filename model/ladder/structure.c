#include "model/ladder/structure.h"

#include <string.h>

#include "model/ladder/defaults.h"
#include "model/support/memory.h"

/* The scan keeps a rung's open branches as the bits of one word. */
#define BRANCHES_MAX 31U
#define PRECISE_TIMERS 13U

enum rung_state {
    NO_RUNG,  /* an output needs a contact first */
    ON_A_BUS, /* an output may hang on it */
    IN_CONTACTS,
    IN_OUTPUTS,
    AFTER_FAULT, /* anything goes, so that one fault does not bring on others */
};

struct nest {
    size_t open[PLC_BUS_DEPTH + 1];
    unsigned depth;
};

struct survey {
    struct listing *listing;
    struct findings *findings;
    size_t index;
    enum rung_state rung;
    unsigned branches;
    size_t closed_bus; /* by the MCR just before */
    struct nest buses, loops;
    size_t step, sequence;
    size_t first_unended;
    bool is_in_main, is_reachable;
};

static struct instruction *at(const struct survey *survey, size_t index)
{
    return &survey->listing->items[index];
}

#define FAULT(survey, ...)                                                                         \
    add_fault((survey)->findings, at(survey, (survey)->index)->line, __VA_ARGS__)

static struct word mnemonic_of(const struct instruction *instruction)
{
    const char *text = instruction->text;
    return take_word(&text, " ");
}

static size_t innermost(const struct nest *nest)
{
    return nest->depth > 0 && nest->depth <= PLC_COUNT(nest->open) ? nest->open[nest->depth - 1]
                                                                   : NOWHERE;
}

/* NOWHERE wraps to 0. */
static size_t later_of(size_t a, size_t b)
{
    return a + 1 > b + 1 ? a : b;
}

static size_t feeder_now(const struct survey *survey)
{
    return later_of(later_of(innermost(&survey->buses), innermost(&survey->loops)),
                    later_of(survey->step, survey->sequence));
}

static void take_contact(struct survey *survey, struct instruction *contact)
{
    const unsigned kind = kind_of_instruction(contact);
    const bool loads = kind == PLC_LOADS;
    const bool is_first = survey->rung != IN_CONTACTS;
    contact->starts_rung =
        loads ? is_first : survey->rung < IN_CONTACTS || survey->closed_bus != NOWHERE;
    if (!loads && (survey->rung == NO_RUNG || (survey->rung == ON_A_BUS && kind == PLC_ORS)))
        FAULT(survey, "%s has no contact before it; start the rung with LD or LDI",
              mnemonic_of(contact).text);
    if (is_first && survey->rung != AFTER_FAULT)
        survey->branches = 1;
    else if (loads && ++survey->branches == BRANCHES_MAX + 1)
        FAULT(survey, "more than %u branches are open; join each with ORB or ANB as it ends",
              BRANCHES_MAX);
    survey->rung = survey->rung == AFTER_FAULT ? AFTER_FAULT : IN_CONTACTS;
}

static void take_joint(struct survey *survey, const struct instruction *joint)
{
    if (survey->rung == IN_CONTACTS && survey->branches > 1)
        survey->branches--;
    else if (survey->rung != AFTER_FAULT)
        FAULT(survey, "%s has no two branches to join; start each with LD, or remove it",
              mnemonic_of(joint).text);
}

static void check_item(struct survey *survey, struct instruction *output)
{
    const unsigned opcode = output->opcode;
    const bool needs_block = (opcode >= PLC_DO_SKIP && opcode <= PLC_DO_WAIT_MS) ||
                             opcode == PLC_DO_READSD || opcode == PLC_DO_WRITESD;
    const bool needs_each_scan = output->type->kind == PLC_CONTINUES || opcode == PLC_DO_PWM ||
                                 opcode == PLC_DO_PLS || opcode == PLC_DO_PLF;
    const bool steers = (output->type->kind == PLC_FLOW && opcode != PLC_DO_SKIP) ||
                        opcode == PLC_DO_CJ || opcode == PLC_DO_CALL;
    if (survey->sequence == NOWHERE && needs_block)
        FAULT(survey, "%s works only in a BLOCK; put it between SBLOCK and SBLOCKE",
              mnemonic_of(output).text);
    else if (survey->sequence != NOWHERE && (needs_each_scan || steers))
        FAULT(survey, "%s cannot stand in the BLOCK of line %u; move it out%s",
              mnemonic_of(output).text, at(survey, survey->sequence)->line,
              output->type->kind == PLC_CONTINUES ? ", and use WAIT for a time" : "");
    else if (survey->sequence != NOWHERE && opcode != PLC_DO_SKIP)
        output->flags |= PLC_AS_ITEM;
}

static void take_output(struct survey *survey, struct instruction *output)
{
    const bool is_switch = output->opcode == PLC_DO_EI || output->opcode == PLC_DO_DI;
    const bool is_bare = survey->rung == NO_RUNG;
    output->is_unconditional = is_bare || (is_switch && survey->rung == IN_OUTPUTS);
    output->starts_rung =
        output->is_unconditional || survey->rung == ON_A_BUS || survey->closed_bus != NOWHERE;
    if (is_bare && !is_switch && output->opcode != PLC_DO_FOR && feeder_now(survey) == NOWHERE)
        FAULT(survey, "%s has no contact before it; start the rung with LD, or LD SM0 for always",
              mnemonic_of(output).text);
    if (survey->rung == IN_CONTACTS && survey->branches > 1)
        FAULT(survey, "the rung still has %u branches; join them with ORB or ANB before %s",
              survey->branches, mnemonic_of(output).text);
    check_item(survey, output);
    survey->rung = IN_OUTPUTS;
}

static void open_nest(struct survey *survey, struct nest *nest, unsigned deepest)
{
    if (nest->depth == deepest)
        FAULT(survey, "%s is nested more than %u deep; close one first",
              mnemonic_of(at(survey, survey->index)).text, deepest);
    if (nest->depth < PLC_COUNT(nest->open))
        nest->open[nest->depth] = survey->index;
    nest->depth++;
    survey->rung = ON_A_BUS;
}

static size_t close_nest(struct survey *survey, struct nest *nest, const char *opener)
{
    const size_t open = innermost(nest);
    if (nest->depth == 0)
        FAULT(survey, "%s has no %s before it; add one, or remove this",
              mnemonic_of(at(survey, survey->index)).text, opener);
    else
        nest->depth--;
    return open;
}

static void report_open(struct survey *survey, size_t open, const char *closer)
{
    const struct word before = survey->index < survey->listing->count
                                   ? word_of("line %u", at(survey, survey->index)->line)
                                   : word_of("the end");
    if (open != NOWHERE)
        add_fault(survey->findings, at(survey, open)->line, "%s has no %s; add one before %s",
                  mnemonic_of(at(survey, open)).text, closer, before.text);
}

/* Where nothing may be left open. */
static void close_all(struct survey *survey, bool closes_step)
{
    for (; survey->buses.depth > 0; survey->buses.depth--)
        report_open(survey, innermost(&survey->buses), "MCR");
    for (; survey->loops.depth > 0; survey->loops.depth--)
        report_open(survey, innermost(&survey->loops), "NEXT");
    report_open(survey, survey->sequence, "SBLOCKE");
    survey->sequence = NOWHERE;
    if (closes_step) {
        report_open(survey, survey->step, "STLE");
        survey->step = NOWHERE;
    }
}

static void close_pair(struct survey *survey, size_t *open, const char *opener)
{
    if (*open == NOWHERE)
        FAULT(survey, "%s has no %s before it; add one, or remove this",
              mnemonic_of(at(survey, survey->index)).text, opener);
    else
        at(survey, *open)->partner = survey->index;
    *open = NOWHERE;
}

static void end_rung(struct survey *survey)
{
    if (survey->rung == IN_CONTACTS)
        add_fault(survey->findings, at(survey, survey->index - 1)->line,
                  "the rung has no output; end it with one, such as OUT");
    survey->rung = NO_RUNG;
}

static void end_routine(struct survey *survey, const struct instruction *ending)
{
    const bool returns = ending->opcode == PLC_DO_SRET || ending->opcode == PLC_DO_IRET;
    close_all(survey, true);
    if (returns && survey->is_in_main)
        FAULT(survey, "%s stands in the main program; end that with FEND before its routines",
              mnemonic_of(ending).text);
    for (; survey->first_unended <= survey->index; survey->first_unended++)
        at(survey, survey->first_unended)->ending = survey->index;
    survey->is_in_main = survey->is_reachable = false;
}

/* These hang on no rung. False if it is none of them. */
static bool take_mark(struct survey *survey, struct instruction *mark)
{
    if (mark->type->kind != PLC_FLOW || mark->opcode == PLC_DO_MCS || mark->opcode == PLC_DO_FOR ||
        mark->opcode == PLC_DO_SBLOCK || mark->opcode == PLC_DO_SKIP)
        return false;
    end_rung(survey);
    mark->starts_rung = true;
    if (mark->opcode == PLC_DO_MCR) {
        survey->rung = IN_OUTPUTS;
    } else if (mark->opcode == PLC_DO_NEXT) {
        close_nest(survey, &survey->loops, "FOR");
    } else if (mark->opcode == PLC_DO_STL) {
        close_all(survey, true);
        survey->step = survey->index;
        survey->rung = ON_A_BUS;
    } else if (mark->opcode == PLC_DO_STLE) {
        close_all(survey, false);
        close_pair(survey, &survey->step, "STL");
    } else if (mark->opcode == PLC_DO_SBLOCKE) {
        close_pair(survey, &survey->sequence, "SBLOCK");
    } else if (mark->opcode != PLC_DO_GROUP && mark->opcode != PLC_DO_GROUPE) {
        end_routine(survey, mark);
    }
    if (survey->sequence != NOWHERE && (mark->opcode == PLC_DO_MCR || mark->opcode == PLC_DO_NEXT))
        check_item(survey, mark);
    return true;
}

static void open_sequence(struct survey *survey, struct instruction *opener)
{
    opener->operands[0].number = ++survey->listing->sequence_count;
    if (survey->listing->sequence_count == PLC_SEQUENCES_MAX + 1)
        FAULT(survey, "there are more than %u BLOCKs; join some", PLC_SEQUENCES_MAX);
    if (survey->loops.depth > 0)
        FAULT(survey, "a BLOCK cannot stand between FOR and NEXT; move it out");
    survey->sequence = survey->index;
    survey->rung = ON_A_BUS;
}

static void take_operation(struct survey *survey, struct instruction *instruction)
{
    if (plc_is_contact(instruction->type))
        take_contact(survey, instruction);
    else if (instruction->opcode == PLC_DO_ORB || instruction->opcode == PLC_DO_ANB)
        take_joint(survey, instruction);
    else if (!take_mark(survey, instruction))
        take_output(survey, instruction);

    if (instruction->opcode == PLC_DO_MCS)
        open_nest(survey, &survey->buses, PLC_BUS_DEPTH);
    else if (instruction->opcode == PLC_DO_FOR)
        open_nest(survey, &survey->loops, PLC_LOOP_DEPTH);
    else if (instruction->opcode == PLC_DO_SBLOCK)
        open_sequence(survey, instruction);
    else if (instruction->opcode == PLC_DO_CJ && survey->loops.depth > 0)
        FAULT(survey, "CJ cannot stand between FOR and NEXT; use MCS to leave rungs out");
}

static void take_label(struct survey *survey, struct instruction *label)
{
    const size_t around =
        later_of(later_of(innermost(&survey->buses), innermost(&survey->loops)), survey->sequence);
    end_rung(survey);
    label->starts_rung = true;
    if (around != NOWHERE)
        FAULT(survey, "a label cannot stand within the %s of line %u; close that first",
              mnemonic_of(at(survey, around)).text, at(survey, around)->line);
    else if (label->label < FIRST_POINTER && survey->is_reachable)
        FAULT(survey, "the scan would run into %s; end what stands before it with %s", label->text,
              survey->is_in_main ? "FEND" : "SRET or IRET");
    survey->is_reachable = true;
}

/* What has a known mnemonic still shapes its rung, so that the faults around it are found. */
static void take_faulty(struct survey *survey, struct instruction *instruction)
{
    const unsigned kind = kind_of_instruction(instruction);
    if (kind <= PLC_ORS) {
        take_contact(survey, instruction);
        return;
    }
    /* Words in place of a whole rung. */
    if (instruction->is_unsupported && !instruction->meant && survey->rung != IN_CONTACTS) {
        instruction->starts_rung = true;
        survey->rung = ON_A_BUS;
        return;
    }
    instruction->starts_rung = survey->rung < IN_CONTACTS;
    survey->rung = instruction->meant && kind != PLC_FLOW ? IN_OUTPUTS : AFTER_FAULT;
}

static void take(struct survey *survey, struct instruction *instruction)
{
    const bool goes_on = instruction->type && instruction->type->kind != PLC_LOADS;
    instruction->partner = instruction->ending = NOWHERE;
    instruction->step = survey->step;
    instruction->feeder =
        survey->closed_bus != NOWHERE && goes_on ? survey->closed_bus : feeder_now(survey);
    if (!survey->is_reachable && instruction->type && instruction->opcode != PLC_DO_END) {
        add_warning(
            survey->findings, instruction->line,
            "this never runs, since no label leads here; add one, or move it before line %u",
            at(survey, survey->index - 1)->line);
        survey->is_reachable = true;
    }
    if (instruction->is_label)
        take_label(survey, instruction);
    else if (instruction->type)
        take_operation(survey, instruction);
    else
        take_faulty(survey, instruction);
    survey->closed_bus =
        is_operation(instruction, PLC_DO_MCR) ? close_nest(survey, &survey->buses, "MCS") : NOWHERE;
}

static bool interrupt_exists(unsigned number)
{
    const unsigned rest = number % PLC_INTERRUPT_STRIDE;
    if (number < PLC_SEGMENT_INTERRUPTS)
        return number / PLC_INTERRUPT_STRIDE < INTERRUPT_INPUTS && rest <= 1;
    if (number < PLC_TIMER_INTERRUPTS)
        return number < PLC_SEGMENT_INTERRUPTS + COUNTER_CHANNELS * PLC_INTERRUPT_STRIDE;
    if (number < PLC_PERIOD_INTERRUPTS)
        return number < PLC_TIMER_INTERRUPTS + PRECISE_TIMERS;
    return number < PLC_INTERRUPTS_END && rest > 0;
}

/* SRET or IRET, or END for what belongs to the main program. */
static unsigned ending_of(const struct survey *survey, const struct instruction *instruction)
{
    const unsigned opcode =
        instruction->ending == NOWHERE ? PLC_DO_END : at(survey, instruction->ending)->opcode;
    return opcode == PLC_DO_FEND ? PLC_DO_END : opcode;
}

static void check_label(struct survey *survey, size_t *places)
{
    const struct instruction *label = at(survey, survey->index);
    if (places[label->label] != NOWHERE)
        FAULT(survey, "%s also stands on line %u; renumber one of them", label->text,
              at(survey, places[label->label])->line);
    else if (label->label < FIRST_POINTER && !interrupt_exists(label->label))
        FAULT(survey,
              "there is no interrupt %s; use I0n00 or I0n01 for an input, I2000 to I2399 for a "
              "segment, I3000 to I3012 for a precise timer, or I40tt to I59tt for every tt ms",
              label->text);
    else if (label->label < FIRST_POINTER && ending_of(survey, label) != PLC_DO_IRET)
        FAULT(survey, "the routine of %s has no IRET; end it with one", label->text);
    places[label->label] = survey->index;
}

static void follow_label(struct survey *survey, const size_t *places)
{
    struct instruction *jump = at(survey, survey->index);
    const unsigned number = (unsigned)jump->operands[0].literal.number;
    const struct instruction *label = places[number] == NOWHERE ? NULL : at(survey, places[number]);
    jump->operands[0].number = (int64_t)places[number];
    if (!label)
        FAULT(survey,
              "there is no label P%u; put it on a line of its own where the scan is to go on",
              number - FIRST_POINTER);
    else if (jump->opcode == PLC_DO_CALL &&
             (ending_of(survey, label) != PLC_DO_SRET || label->step != NOWHERE))
        FAULT(survey, "%s on line %u starts no subroutine; put it after FEND, and end it with SRET",
              label->text, label->line);
    else if (jump->opcode == PLC_DO_CJ && label->step != jump->step)
        FAULT(survey, "CJ cannot jump into or out of a step, as to %s on line %u; move the label",
              label->text, label->line);
    else if (jump->opcode == PLC_DO_CJ && ending_of(survey, label) != ending_of(survey, jump))
        FAULT(survey, "CJ cannot jump into or out of a routine, as to %s on line %u; use CALL",
              label->text, label->line);
}

static void check_labels(struct survey *survey)
{
    size_t *places = allocate(LABEL_NUMBERS, sizeof *places);
    memset(places, 0xFF, LABEL_NUMBERS * sizeof *places);
    for (survey->index = 0; survey->index < survey->listing->count; survey->index++) {
        if (at(survey, survey->index)->is_label)
            check_label(survey, places);
    }
    for (survey->index = 0; survey->index < survey->listing->count; survey->index++) {
        const struct instruction *instruction = at(survey, survey->index);
        if (is_operation(instruction, PLC_DO_CJ) || is_operation(instruction, PLC_DO_CALL))
            follow_label(survey, places);
    }
    free(places);
}

void check_structure(struct listing *listing, struct findings *findings)
{
    struct survey survey = {listing,
                            findings,
                            .closed_bus = NOWHERE,
                            .step = NOWHERE,
                            .sequence = NOWHERE,
                            .is_in_main = true,
                            .is_reachable = true};
    for (; survey.index < listing->count; survey.index++)
        take(&survey, &listing->items[survey.index]);
    end_rung(&survey);
    close_all(&survey, true);
    check_labels(&survey);
}
