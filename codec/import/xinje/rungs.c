#include "codec/import/xinje/rungs.h"

#include "codec/import/xinje/mnemonics.h"
#include "codec/import/xinje/reduction.h"
#include "codec/import/xinje/sketch.h"
#include "model/support/memory.h"

struct rung_writer {
    struct statements *statements;
    const char *within;
    struct reduction reduction;
    struct word place; /* of the latest cell */
};

static void go_to(struct rung_writer *writer, const struct grid_cell *cell)
{
    writer->place = word_of("%srow %u", writer->within, cell->row);
}

static void add_plain(const struct rung_writer *writer, const char *text)
{
    add_instruction(writer->statements, writer->place.text, text, NULL, NULL);
}

static void add_contact(struct rung_writer *writer, const struct grid_cell *cell,
                        enum plc_instruction_kind kind)
{
    const struct stored_instruction stored_instruction =
        cell ? cell->stored_instruction : (struct stored_instruction){.text = ALWAYS_CLOSED};
    char *text = contact_as(stored_instruction.text, kind);
    if (cell)
        go_to(writer, cell);
    add_instruction(writer->statements, writer->place.text, text, stored_instruction.remark,
                    stored_instruction.is_disabled
                        ? "the contact is disabled, and it is not known whether "
                          "the editor then takes it as open or as closed"
                        : NULL);
    free(text);
}

/* A term, and how it joins what is before it. As PLC_FLOW, it is the ORB or ANB after it. */
struct task {
    uint32_t term, row;
    enum plc_instruction_kind kind;
};

/* The last is done first. */
struct tasks {
    struct task *items;
    size_t count;
};

static void push(struct tasks *tasks, const struct term *terms, uint32_t term,
                 enum plc_instruction_kind kind)
{
    APPEND(tasks->items, tasks->count, (struct task){term, terms[term].row, kind});
}

static int from_the_bottom(const void *left, const void *right)
{
    const struct task *a = left;
    const struct task *b = right;
    return a->row != b->row ? COMPARE(b->row, a->row) : COMPARE(b->term, a->term);
}

/* Branches were joined as each became ready, but are written as they are drawn. */
static void push_branches(struct tasks *tasks, const struct term *terms, uint32_t parallel)
{
    const size_t first = tasks->count;
    push(tasks, terms, parallel, PLC_ORS);
    for (size_t i = first; i < tasks->count;) {
        const struct term *term = &terms[tasks->items[i].term];
        if (term->kind == TERM_PARALLEL) {
            tasks->items[i] = (struct task){term->left, terms[term->left].row, PLC_ORS};
            push(tasks, terms, term->right, PLC_ORS);
        } else {
            i++;
        }
    }
    sort(tasks->items + first, tasks->count - first, sizeof *tasks->items, from_the_bottom);
    tasks->items[tasks->count - 1].kind = PLC_LOADS;
}

static void add_term(struct rung_writer *writer, uint32_t root)
{
    const struct term *terms = writer->reduction.terms;
    struct tasks tasks = {0};
    push(&tasks, terms, root, PLC_LOADS);
    while (tasks.count > 0) {
        const struct task task = tasks.items[--tasks.count];
        const struct term *term = &terms[task.term];
        if (task.kind == PLC_FLOW) {
            add_plain(writer, term->kind == TERM_SERIES ? "ORB" : "ANB");
        } else if (term->kind <= TERM_CONTACT) {
            add_contact(writer, term->contact, task.kind);
        } else if (term->kind == TERM_SERIES && task.kind != PLC_ORS) {
            push(&tasks, terms, term->right, PLC_ANDS);
            push(&tasks, terms, term->left, task.kind);
        } else if (task.kind == PLC_LOADS) {
            push_branches(&tasks, terms, task.term);
        } else {
            push(&tasks, terms, task.term, PLC_FLOW);
            push(&tasks, terms, task.term, PLC_LOADS);
        }
    }
    free(tasks.items);
}

static bool is_mark(const struct branch *branch)
{
    return branch->output && role_of(branch->output->stored_instruction.text) == ROLE_MARK;
}

/* Outputs alone can follow their contacts directly, as long as no mark ends the rung. */
static bool needs_bus(const struct branch *branches, const struct branch *fork)
{
    for (uint32_t i = fork->first; i != 0; i = branches[i].next) {
        if (!branches[i].output || (is_mark(&branches[i]) && branches[i].next != 0 &&
                                    !is_mark(&branches[branches[i].next])))
            return true;
    }
    return false;
}

struct fork {
    uint32_t next; /* limb */
    bool has_bus;
    bool is_loaded; /* the rung so far has the fork's power, so an output can follow */
};

static void add_output(struct rung_writer *writer, struct fork *fork, const struct branch *branch,
                       bool is_on_rail)
{
    const struct stored_instruction *stored_instruction = &branch->output->stored_instruction;
    const char *rest = stored_instruction->text;
    const struct word mnemonic = take_word(&rest, " ");
    go_to(writer, branch->output);
    if (!is_mark(branch) && !fork->is_loaded)
        add_plain(writer, ALWAYS_CLOSED);
    if (is_mark(branch) && !is_on_rail && !is_among(mnemonic.text, "SBLOCKE NEXT"))
        add_note(writer->statements, STATEMENT_INFERENCE,
                 "%s: %s is drawn behind contacts, but it takes no condition", writer->place.text,
                 mnemonic.text);
    add_instruction(writer->statements, writer->place.text, stored_instruction->text,
                    stored_instruction->remark, NULL);
    fork->is_loaded = !is_mark(branch);
}

static void add_tree(struct rung_writer *writer)
{
    const struct branch *branches = writer->reduction.branches;
    struct fork forks[COLUMNS_MAX + 1] = {
        {.next = branches[0].first}}; /* each in a further column */
    for (size_t depth = 1; depth > 0;) {
        struct fork *fork = &forks[depth - 1];
        const struct branch *branch = &branches[fork->next];
        if (fork->next == 0) {
            if (fork->has_bus)
                add_plain(writer, "MCR");
            depth--;
            continue;
        }
        fork->next = branch->next;
        if (branch->output) {
            add_output(writer, fork, branch, depth == 1);
            continue;
        }
        fork->is_loaded = false;
        forks[depth++] = (struct fork){branch->first, needs_bus(branches, branch), true};
        add_term(writer, branch->term);
        if (forks[depth - 1].has_bus)
            add_plain(writer, "MCS");
    }
}

/* What is drawn, but has no effect. */
static void note_idle_parts(struct rung_writer *writer, const struct grid *rung)
{
    const struct reduction *reduction = &writer->reduction;
    bool has_short = false;
    for (const struct grid_cell *cell = rung->cells; cell < rung->cells + rung->count; cell++) {
        if (cell->kind == CELL_OUTPUT && cell->stored_instruction.is_disabled)
            add_note(writer->statements, STATEMENT_INFERENCE,
                     "%srow %u: %s seems to be disabled in the editor, so it is left out",
                     writer->within, cell->row, cell->stored_instruction.text);
    }
    for (uint32_t i = 0; i < reduction->term_count; i++) {
        const struct term *term = &reduction->terms[i];
        has_short |= term->is_used && term->kind == TERM_PARALLEL && (!term->left || !term->right);
        if (term->kind == TERM_CONTACT && !term->is_used)
            add_note(writer->statements, STATEMENT_INFERENCE,
                     "%srow %u: the contact %s is not on the way from the rail to an output, so it "
                     "is left out",
                     writer->within, term->contact->row, term->contact->stored_instruction.text);
    }
    if (has_short)
        add_note(writer->statements, STATEMENT_INFERENCE,
                 "%srow %u: a wire shorts contacts of this rung; SM0 stands for it", writer->within,
                 rung->cells[0].row);
}

/* Half of a pair such as FOR and NEXT cannot just be left out. */
static bool has_disabled_flow(const struct grid *rung)
{
    for (const struct grid_cell *cell = rung->cells; cell < rung->cells + rung->count; cell++) {
        const char *text = cell->stored_instruction.text;
        if (cell->kind == CELL_OUTPUT && cell->stored_instruction.is_disabled &&
            (role_of(text) == ROLE_MARK || is_among(take_word(&text, " ").text, "FOR SBLOCK")))
            return true;
    }
    return false;
}

static void add_rung(struct rung_writer *writer, const struct grid *rung)
{
    const struct grid_cell *first = rung->cells;
    const struct grid_cell *last = first + rung->count - 1;
    const struct grid_cell *element = NULL;
    size_t element_count = 0;
    for (const struct grid_cell *cell = first; cell <= last; cell++) {
        if (cell->kind == CELL_COMMENT)
            add_note(writer->statements, STATEMENT_COMMENT, "%s", cell->stored_instruction.remark);
        else if (cell->stored_instruction.text && element_count++ == 0)
            element = cell;
    }
    if (!element)
        return;
    go_to(writer, element);
    if (element_count == 1 && element->kind == CELL_OUTPUT &&
        !element->stored_instruction.is_disabled &&
        role_of(element->stored_instruction.text) == ROLE_MARK) { /* it needs no wire */
        add_instruction(writer->statements, writer->place.text, element->stored_instruction.text,
                        element->stored_instruction.remark, NULL);
        return;
    }
    writer->reduction = has_disabled_flow(rung)
                            ? (struct reduction){.fault = "an instruction that steers the scan is "
                                                          "disabled"}
                            : reduce_rung(rung);
    if (writer->reduction.fault) {
        add_note(writer->statements, STATEMENT_UNTRANSLATED,
                 "the rung at %srow %u, drawn below: %s", writer->within, first->row,
                 writer->reduction.fault);
        add_sketch(writer->statements, rung);
    } else {
        note_idle_parts(writer, rung);
        add_tree(writer);
    }
    reduction_free(&writer->reduction);
}

/* The cells of the rows from `first` on that vertical lines hold together. */
static size_t rung_size(const struct grid_cell *first, const struct grid_cell *end)
{
    uint32_t last_row = first->row;
    const struct grid_cell *cell = first;
    for (; cell < end && cell->row <= last_row; cell++)
        last_row = cell->goes_down && cell->column > 0 ? cell->row + 1 : last_row;
    return (size_t)(cell - first);
}

void add_rungs(struct statements *statements, const struct grid *grid, const char *within)
{
    struct rung_writer writer = {statements, .within = within};
    for (size_t done = 0; done < grid->count && !statements_are_full(statements);) {
        struct grid rung = {.cells = grid->cells + done};
        done += rung.count = rung_size(rung.cells, grid->cells + grid->count);
        add_rung(&writer, &rung);
    }
}
