#include "model/ladder/rung.h"

#include "model/support/memory.h"

size_t rung_start(const struct listing *listing, size_t instruction)
{
    while (instruction > 0 && !listing->items[instruction].starts_rung)
        instruction--;
    return instruction;
}

size_t rung_end(const struct listing *listing, size_t instruction)
{
    do
        instruction++;
    while (instruction < listing->count && !listing->items[instruction].starts_rung);
    return instruction;
}

/* The open branches of the output under way. */
struct builder {
    struct rung *rung;
    size_t *stack;
    size_t height, first;
};

static void push(struct builder *builder, enum node_kind kind, size_t instruction)
{
    struct node node = {kind, instruction, .conducts = false};
    if (kind >= NODE_SERIES) {
        node.right = builder->stack[--builder->height];
        node.left = builder->stack[--builder->height];
    }
    builder->stack[builder->height++] = builder->rung->node_count;
    APPEND(builder->rung->nodes, builder->rung->node_count, node);
}

static void end_branch(struct builder *builder, size_t output)
{
    struct rung *rung = builder->rung;
    if (builder->height == 0)
        push(builder, NODE_TAP, NOWHERE);
    while (builder->height > 1)
        push(builder, NODE_SERIES, NOWHERE);
    APPEND(rung->branches, rung->branch_count,
           (struct branch){builder->first, builder->stack[0], output, false});
    builder->height = 0;
    builder->first = rung->node_count;
}

static void take(struct builder *builder, const struct instruction *instruction, size_t index)
{
    const unsigned kind = kind_of_instruction(instruction);
    const bool joins =
        is_operation(instruction, PLC_DO_ORB) || is_operation(instruction, PLC_DO_ANB);
    if (kind > PLC_ORS && !(joins && builder->height > 1)) {
        end_branch(builder, index);
        return;
    }
    if (kind != PLC_LOADS && builder->height == 0)
        push(builder, NODE_TAP, NOWHERE);
    if (!joins)
        push(builder, NODE_CONTACT, index);
    if (kind != PLC_LOADS)
        push(builder,
             kind == PLC_ORS || instruction->opcode == PLC_DO_ORB ? NODE_PARALLEL : NODE_SERIES,
             NOWHERE);
}

struct signal operand_signal(const struct instruction *instruction, unsigned operand)
{
    const struct plc_operand_type *spec = operand_type_of(instruction, operand);
    const struct signal *device = &instruction->operands[operand].device;
    const unsigned words = plc_operand_size(spec, instruction->type->width);
    const struct signal number =
        view_of_words(*device,
                      instruction->type->operand_types[operand] == PLC_OPERAND_DD &&
                              instruction->opcode >= PLC_DO_DIV
                          ? words / 2
                          : words,
                      spec->flags & PLC_FLOATS);
    struct error ignored;
    return signal_is_bit(device) || !view_fits(&number, &ignored) ? *device : number;
}

static int64_t number_of(const struct instruction *contact, unsigned operand,
                         const struct live_values *live)
{
    if (contact->operands[operand].kind != OPERAND_DEVICE)
        return contact->operands[operand].number;
    const struct signal signal = operand_signal(contact, operand);
    return live_number(live, &signal);
}

/* An edge lasts one scan, which no reading sees. */
static bool is_closed(const struct instruction *contact, const struct live_values *live)
{
    const int64_t left = number_of(contact, 0, live);
    if (!plc_has_operand(contact->type, 1))
        return contact->type->state_size == 0 && left != contact->type->variant;
    const int64_t right = number_of(contact, 1, live);
    return contact->type->variant & (left > right    ? PLC_GREATER
                                     : left == right ? PLC_EQUAL
                                                     : PLC_LESS);
}

static void evaluate(struct rung *rung, const struct listing *listing,
                     const struct live_values *live)
{
    bool tap = true;
    for (struct branch *branch = rung->branches; branch < rung->branches + rung->branch_count;
         branch++) {
        for (struct node *node = rung->nodes + branch->first; node <= rung->nodes + branch->root;
             node++) {
            if (node->kind == NODE_SERIES)
                node->conducts =
                    rung->nodes[node->left].conducts && rung->nodes[node->right].conducts;
            else if (node->kind == NODE_PARALLEL)
                node->conducts =
                    rung->nodes[node->left].conducts || rung->nodes[node->right].conducts;
            else
                node->conducts = node->kind == NODE_TAP
                                     ? tap
                                     : is_closed(&listing->items[node->instruction], live);
        }
        branch->has_power = tap = rung->nodes[branch->root].conducts;
    }
}

/* As if its bus had power. */
static struct rung circuit_of(const struct listing *listing, size_t instruction,
                              const struct live_values *live)
{
    struct rung rung = {rung_start(listing, instruction), rung_end(listing, instruction),
                        .is_fed = false};
    struct builder builder = {&rung, allocate(rung.end - rung.first + 1, sizeof(size_t)), 0, 0};
    for (size_t i = rung.first; i < rung.end; i++)
        take(&builder, &listing->items[i], i);
    if (builder.height > 0)
        end_branch(&builder, NOWHERE);
    free(builder.stack);
    if (live)
        evaluate(&rung, listing, live);
    return rung;
}

const struct branch *branch_of(const struct rung *rung, size_t output)
{
    for (size_t i = 0; i < rung->branch_count; i++) {
        if (rung->branches[i].output == output)
            return &rung->branches[i];
    }
    return NULL;
}

struct signal running_bit_of(const struct program *program, const struct instruction *feeder)
{
    if (is_operation(feeder, PLC_DO_SBLOCK))
        return terminal_signal(area_named(program->model, "SM"),
                               PLC_SPECIAL_BLOCKS - 1 +
                                   (unsigned)feeder->operands[0].number % (PLC_SEQUENCES_MAX + 1));
    return is_operation(feeder, PLC_DO_STL) ? feeder->operands[0].device
                                            : (struct signal){.kind = SIGNAL_OPEN};
}

static bool is_fed(const struct program *program, size_t instruction,
                   const struct live_values *live)
{
    const struct listing *listing = program->ladder;
    bool has_power = live->is_running;
    for (size_t at = listing->items[instruction].feeder; at != NOWHERE;
         at = listing->items[at].feeder) {
        const struct signal bit = running_bit_of(program, &listing->items[at]);
        if (bit.kind != SIGNAL_OPEN)
            return live_number(live, &bit) && has_power;
        struct rung rung = circuit_of(listing, at, live);
        has_power &= branch_of(&rung, at) && branch_of(&rung, at)->has_power;
        at = rung.first;
        rung_free(&rung);
    }
    return has_power;
}

struct rung rung_of(const struct program *program, size_t instruction,
                    const struct live_values *live)
{
    struct rung rung = circuit_of(program->ladder, instruction, live);
    rung.is_fed = live && is_fed(program, rung.first, live);
    for (size_t i = 0; i < rung.branch_count; i++)
        rung.branches[i].has_power &= rung.is_fed;
    return rung;
}

void rung_free(struct rung *rung)
{
    free(rung->nodes);
    free(rung->branches);
    *rung = (struct rung){0};
}
