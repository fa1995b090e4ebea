/*
 * A junction is what one vertical line joins, and a link leads from one to another on its right.
 * Every step here holds whether or not power can flow backwards, so a rung that they reduce to a
 * tree has one meaning. Any other is left to a person.
 */
#include "codec/import/xinje/reduction.h"

#include "model/support/memory.h"

#define RAIL 0U
#define WIRE 0U
#define ROWS_MAX 5000U

struct junction {
    uint32_t joined; /* the one that it has become part of, plus 1; or 0 */
    uint32_t ins, outs;
    uint32_t feed; /* a link that ends here */
    uint32_t branch;
};

struct link {
    uint32_t from, to;
    uint32_t term;
    uint32_t row;
    const struct grid_cell *output; /* then it has no `to` */
    bool is_gone;
};

struct net {
    struct reduction *result;
    struct junction *junctions;
    struct link *links; /* the outputs stay in order of row */
    uint32_t link_count, first_row;
    bool has_changed;
};

static uint32_t junction_at(const struct net *net, uint32_t row, unsigned column)
{
    return column == 0 ? RAIL : (row - net->first_row) * COLUMNS_MAX + column;
}

static uint32_t whole_of(const struct net *net, uint32_t junction)
{
    uint32_t whole = junction;
    while (net->junctions[whole].joined > 0)
        whole = net->junctions[whole].joined - 1;
    if (whole != junction)
        net->junctions[junction].joined = whole + 1;
    return whole;
}

static uint32_t add_term(struct net *net, struct term term)
{
    if (term.kind >= TERM_SERIES) {
        const uint32_t left = net->result->terms[term.left].row;
        const uint32_t right = net->result->terms[term.right].row;
        term.row = left < right ? left : right;
    }
    APPEND(net->result->terms, net->result->term_count, term);
    return net->result->term_count - 1;
}

static void add_cell(struct net *net, const struct grid_cell *cell)
{
    struct link link = {junction_at(net, cell->row, cell->column),
                        junction_at(net, cell->row, cell->column + 1U), WIRE, .row = cell->row};
    if (cell->goes_up && cell->column > 0)
        net->junctions[link.from].joined =
            whole_of(net, junction_at(net, cell->row - 1, cell->column)) + 1;
    if (cell->kind == CELL_CONTACT)
        link.term = add_term(net, (struct term){TERM_CONTACT, .row = cell->row, .contact = cell});
    if (cell->kind == CELL_OUTPUT && !cell->stored_instruction.is_disabled)
        link = (struct link){link.from, .row = cell->row, .output = cell};
    if (link.output || cell->kind == CELL_WIRE || cell->kind == CELL_CONTACT ||
        cell->kind == CELL_SECOND_HALF)
        APPEND(net->links, net->link_count, link);
}

/* Drops the links that are gone, and counts the others at their junctions. */
static void survey(struct net *net)
{
    uint32_t kept = 0;
    for (uint32_t i = 0; i < net->link_count; i++) {
        struct link link = net->links[i];
        link.from = whole_of(net, link.from);
        link.to = whole_of(net, link.to);
        net->junctions[link.from] = net->junctions[link.to] = (struct junction){0};
        if (!link.is_gone)
            net->links[kept++] = link;
    }
    net->link_count = kept;
    for (uint32_t i = 0; i < kept; i++) {
        const struct link *link = &net->links[i];
        net->junctions[link->from].outs++;
        if (!link->output) {
            net->junctions[link->to].ins++;
            net->junctions[link->to].feed = i;
        }
    }
}

static void drop(struct net *net, struct link *link)
{
    link->is_gone = net->has_changed = true;
}

/* A wire is no more than a longer junction, if it is the only way into its end or out of its start.
 * A loose end carries nothing. */
static void drop_if_idle(struct net *net, struct link *link)
{
    const uint32_t start = whole_of(net, link->from);
    const uint32_t end = whole_of(net, link->to);
    struct junction *from = &net->junctions[start];
    struct junction *to = &net->junctions[end];
    const bool is_only_out = from->outs == 1 && start != RAIL;
    const bool is_loose = (to->ins == 1 && to->outs == 0) || (is_only_out && from->ins == 0);
    if (!is_loose && (link->term != WIRE || (to->ins > 1 && !is_only_out)))
        return;
    from->outs--;
    to->ins--;
    if (!is_loose) {
        from->ins += to->ins;
        from->outs += to->outs;
        to->joined = start + 1;
    }
    drop(net, link);
}

static void join_in_series(struct net *net, struct link *link)
{
    const struct junction *from = &net->junctions[link->from];
    if (from->ins != 1 || from->outs != 1)
        return;
    struct link *before = &net->links[from->feed];
    if (before->term != WIRE && link->term != WIRE)
        before->term =
            add_term(net, (struct term){TERM_SERIES, .left = before->term, .right = link->term});
    else if (before->term == WIRE)
        before->term = link->term;
    before->to = link->to;
    before->row = before->row < link->row ? before->row : link->row;
    net->junctions[link->to].feed = from->feed;
    drop(net, link);
}

/* The outputs come first, since they have the rail for their `to`. */
static int by_ends(const void *left, const void *right)
{
    const struct link *a = left;
    const struct link *b = right;
    if (a->to != b->to)
        return COMPARE(a->to, b->to);
    if (!a->output && a->from != b->from)
        return COMPARE(a->from, b->from);
    return a->row != b->row ? COMPARE(a->row, b->row) : COMPARE(a->term, b->term);
}

static void join_in_parallel(struct net *net)
{
    sort(net->links, net->link_count, sizeof *net->links, by_ends);
    for (uint32_t top = 0, i = 1; i < net->link_count; i++) {
        struct link *first = &net->links[top];
        struct link *link = &net->links[i];
        if (link->output || link->from != first->from || link->to != first->to) {
            top = i;
            continue;
        }
        if (first->term != WIRE || link->term != WIRE)
            first->term = add_term(
                net, (struct term){TERM_PARALLEL, .left = first->term, .right = link->term});
        drop(net, link);
    }
}

static void apply(struct net *net, void (*step)(struct net *net, struct link *link))
{
    for (uint32_t i = 0; i < net->link_count; i++) {
        if (!net->links[i].output)
            step(net, &net->links[i]);
    }
    survey(net);
}

static uint32_t add_branch(struct reduction *result, const struct link *link)
{
    APPEND(result->branches, result->branch_count,
           (struct branch){link->term, .output = link->output});
    result->terms[link->term].is_used = true;
    return result->branch_count - 1;
}

/* Hangs the output on its fork, and that on the one before, back to one that is in the tree. */
static const char *add_to_tree(struct net *net, const struct link *link)
{
    struct reduction *result = net->result;
    uint32_t branch = add_branch(result, link);
    for (bool is_new = true; is_new;) {
        struct junction *junction = &net->junctions[link->from];
        is_new = link->from != RAIL && junction->branch == 0;
        if (is_new && junction->ins == 0)
            return "an output is not connected to the rail";
        if (is_new) {
            link = &net->links[junction->feed];
            junction->branch = add_branch(result, link);
        }
        struct branch *fork = &result->branches[junction->branch];
        *(fork->first == 0 ? &fork->first : &result->branches[fork->last].next) = branch;
        fork->last = branch;
        branch = junction->branch;
    }
    return NULL;
}

static const char *grow_tree(struct net *net)
{
    const char *fault = NULL;
    const uint32_t output_count = net->link_count > 0 && net->links[0].output ? net->link_count : 0;
    for (uint32_t i = 0; i < output_count; i++) {
        if (!net->links[i].output && net->junctions[net->links[i].to].ins > 1)
            return "its branches cross over, as in a bridge, which a listing cannot say";
    }
    for (uint32_t i = 0; !fault && i < output_count && net->links[i].output; i++)
        fault = add_to_tree(net, &net->links[i]);
    for (struct term *term = net->result->terms + net->result->term_count;
         term-- > net->result->terms + 1;) {
        if (term->is_used && term->kind != TERM_CONTACT)
            net->result->terms[term->left].is_used = net->result->terms[term->right].is_used = true;
    }
    return fault;
}

/* Both cells must have a vertical line, or it is unknown whether the editor takes it as one. */
static bool has_half_line(const struct grid *rung)
{
    uint32_t awaited[COLUMNS_MAX] = {0}; /* the row into which a line goes down */
    for (const struct grid_cell *cell = rung->cells; cell < rung->cells + rung->count; cell++) {
        if (cell->column > 0 && awaited[cell->column] != (cell->goes_up ? cell->row : 0))
            return true;
        awaited[cell->column] = cell->goes_down ? cell->row + 1 : 0;
    }
    for (unsigned column = 1; column < COLUMNS_MAX; column++) {
        if (awaited[column] != 0)
            return true;
    }
    return false;
}

static const char *fault_in_cells(const struct grid *rung)
{
    unsigned leftmost_output = COLUMNS_MAX;
    unsigned rightmost = 0;
    for (const struct grid_cell *cell = rung->cells; cell < rung->cells + rung->count; cell++) {
        if (cell->kind == CELL_UNKNOWN)
            return "plcterm does not know one of its symbols";
        if (cell->kind == CELL_OUTPUT && cell->column < leftmost_output)
            leftmost_output = cell->column;
        if ((cell->kind == CELL_OUTPUT || cell->kind == CELL_CONTACT) && cell->column > rightmost)
            rightmost = cell->column;
    }
    if (leftmost_output < rightmost)
        return "an instruction stands among its contacts";
    if (rung->cells[rung->count - 1].row - rung->cells[0].row >= ROWS_MAX)
        return "it has too many rows";
    return has_half_line(rung) ? "a vertical line ends halfway between two rows" : NULL;
}

struct reduction reduce_rung(const struct grid *rung)
{
    struct reduction result = {.fault = fault_in_cells(rung)};
    if (result.fault)
        return result;
    struct net net = {&result, .first_row = rung->cells[0].row, .has_changed = true};
    net.junctions = allocate(junction_at(&net, rung->cells[rung->count - 1].row, COLUMNS_MAX) + 1,
                             sizeof *net.junctions);
    add_term(&net, (struct term){TERM_WIRE, .row = UINT32_MAX});
    add_branch(&result, &(const struct link){.term = WIRE});
    for (size_t i = 0; i < rung->count; i++)
        add_cell(&net, &rung->cells[i]);
    survey(&net);
    while (net.has_changed) {
        net.has_changed = false;
        apply(&net, drop_if_idle);
        apply(&net, join_in_series);
        join_in_parallel(&net);
        survey(&net);
    }
    result.fault = grow_tree(&net);
    free(net.junctions);
    free(net.links);
    return result;
}

void reduction_free(struct reduction *reduction)
{
    free(reduction->terms);
    free(reduction->branches);
    *reduction = (struct reduction){0};
}
