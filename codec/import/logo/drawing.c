#include "codec/import/logo/drawing.h"

#include <string.h>

#include "model/support/memory.h"

#define CONNECTIONS_MAX 32U
#define CONSTANT_CLASSES "HighBlock LowBlock LeftPowerRailBlock"

struct element *element_of(const struct drawing *drawing, const struct java_object *block)
{
    return block ? drawing->by_object[block->index] : NULL;
}

struct terminal *terminal_of(struct drawing *drawing, const struct java_object *block)
{
    if (is_of_class(block, COIL_CLASSES))
        block = java_object_at(block, "fReferencedOutputBlock");
    const struct terminal_class *class = terminal_class_of(block);
    const int32_t number = java_integer(block, "fBlockNumber", 0);
    if (!class || number < 1 || number > (int32_t)TERMINAL_NUMBER_MAX)
        return NULL;
    return &drawing->terminals[(size_t)(class - terminal_classes) * TERMINAL_NUMBER_MAX +
                               (size_t)number - 1];
}

struct terminal *terminal_labelled(struct drawing *drawing, const char *label)
{
    for (size_t i = 0; i < PLC_COUNT(drawing->terminals); i++) {
        if (same_name(drawing->terminals[i].label.text, label))
            return &drawing->terminals[i];
    }
    return NULL;
}

struct word label_at_start(const char *text)
{
    return word_of_span(text, strspn(text, "ACFIMNQSX." DIGITS));
}

const struct java_object *first_pin_of(const struct java_object *block)
{
    return java_item(java_list_at(block, "fInConnectors"), 0);
}

const struct java_object *parameters_of(const struct java_object *block)
{
    static const char *const sides[] = {"fInConnectors", "fOutConnectors"};
    for (size_t side = 0; side < PLC_COUNT(sides); side++) {
        const struct java_list connectors = java_list_at(block, sides[side]);
        for (size_t i = 0; i < connectors.count; i++) {
            const struct java_object *found =
                java_object_at(java_item(connectors, i), "fParameter");
            if (found && !is_of_class(found, "PseudoParameter"))
                return found;
        }
    }
    return NULL;
}

struct word unknown_label(const struct java_object *block)
{
    return word_of("%.60s %d", block ? java_class_name(block) : "no block",
                   java_integer(block, "fBlockNumber", 0));
}

static void label_terminals(struct drawing *drawing)
{
    for (unsigned i = 0; i < PLC_COUNT(drawing->terminals); i++) {
        struct terminal *terminal = &drawing->terminals[i];
        const unsigned index = i % TERMINAL_NUMBER_MAX;
        terminal->class = &terminal_classes[i / TERMINAL_NUMBER_MAX];
        const char *prefix = terminal->class->prefix;
        terminal->label = terminal->address =
            strcmp(prefix, SHIFT_PREFIX) == 0
                ? word_of("%s%u.%u", prefix, index / SHIFT_BITS + 1, index % SHIFT_BITS + 1)
                : word_of("%s%u", prefix, index + 1);
    }
}

static void add_terminal(struct drawing *drawing, const struct java_object *block)
{
    struct terminal *terminal = terminal_of(drawing, block);
    if (!terminal) {
        add_remark(&drawing->leftovers, LINE_UNTRANSLATED, "%s is no terminal of a LOGO! 8",
                   unknown_label(block).text);
        return;
    }
    terminal->block =
        is_of_class(block, COIL_CLASSES) ? java_object_at(block, "fReferencedOutputBlock") : block;
    if (!terminal->class->is_driven)
        return;
    const struct java_object *driver = first_pin_of(block);
    if (terminal->driver && terminal->driver != driver)
        add_remark(&terminal->wire, LINE_UNTRANSLATED, "it stands in the project twice");
    terminal->driver = driver;
}

static bool add_element(struct drawing *drawing, const struct java_object *block,
                        struct element *scope, struct error *error)
{
    if (element_of(drawing, block))
        return FAIL_INPUT(error,
                          "the project is damaged: %s is listed twice, or lies inside itself; copy "
                          "or save it again",
                          unknown_label(block).text);
    if (drawing->element_count == BLOCK_NUMBER_MAX)
        return FAIL_INPUT(error,
                          "the project has over %u blocks, which no LOGO! takes; check that it is "
                          "the right file",
                          BLOCK_NUMBER_MAX);
    struct element *element = drawing->by_object[block->index] = allocate(1, sizeof *element);
    *element = (struct element){.block = block,
                                .class = block_class_of(block),
                                .scope = scope,
                                .depth = scope ? scope->depth + 1 : 0};
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers */
    APPEND(drawing->elements, drawing->element_count, element);
    return true;
}

static bool add_blocks(struct drawing *drawing, struct java_list blocks, struct element *scope,
                       struct error *error)
{
    for (size_t i = 0; i < blocks.count; i++) {
        const struct java_object *block = java_item(blocks, i);
        const struct java_object *watched = java_object_at(block, WATCHED_BLOCK);
        if (!block || is_of_class(block, CONSTANT_CLASSES " DeputyBlock"))
            continue;
        if (is_of_class(block, CONTACT_CLASSES)) {
            /* A ladder does not list its inputs. */
            if (terminal_class_of(watched) && terminal_of(drawing, watched))
                terminal_of(drawing, watched)->block = watched;
        } else if (terminal_class_of(block) || is_of_class(block, COIL_CLASSES)) {
            add_terminal(drawing, block);
        } else if (java_is_a(block, "ConstantBlock") || java_is_a(block, "LadderDiagramBlock")) {
            add_remark(&drawing->leftovers, LINE_UNTRANSLATED,
                       "%s is a terminal, contact or coil of a class that plcterm does not know",
                       unknown_label(block).text);
        } else if (!add_element(drawing, block, scope, error)) {
            return false;
        }
    }
    return true;
}

static int32_t project_number(const struct element *element)
{
    return java_integer(element->block, "fBlockNumber", 0);
}

static int by_number(const void *left, const void *right)
{
    const struct element *const *a = left;
    const struct element *const *b = right;
    return COMPARE((*a)->number, (*b)->number);
}

static bool claim_number(struct drawing *drawing, struct element *element)
{
    const int32_t number = project_number(element);
    if (number < 1 || number > (int32_t)BLOCK_NUMBER_MAX || drawing->by_number[number])
        return false;
    drawing->by_number[number] = element;
    return true;
}

/* A project numbers its user-defined blocks apart, so they give way. */
static void number_own_blocks(struct drawing *drawing)
{
    drawing->own_count = drawing->element_count;
    for (unsigned round = 0; round < 3; round++) {
        for (size_t i = 0; i < drawing->own_count; i++) {
            struct element *element = drawing->elements[i];
            if (element->number > 0 || (round == 0 && is_of_class(element->block, "UDFBlock")))
                continue;
            if (round == 2) {
                element->number = drawing->last_number + 1;
                text_print(&element->comment, "Number %d in the project.\n",
                           project_number(element));
            } else if (claim_number(drawing, element)) {
                element->number = (unsigned)project_number(element);
            }
            if (element->number > drawing->last_number)
                drawing->last_number = element->number;
        }
    }
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers */
    sort(drawing->elements, drawing->own_count, sizeof *drawing->elements, by_number);
    /* Messages name functions by number, also those inside a use, and never a use. */
    for (unsigned number = 0; number <= BLOCK_NUMBER_MAX; number++) {
        if (drawing->by_number[number] &&
            is_of_class(drawing->by_number[number]->block, "UDFBlock"))
            drawing->by_number[number] = NULL;
    }
}

static struct connection *connections_of(struct drawing *drawing, struct element *use,
                                         const char *field, size_t *count)
{
    const struct java_list proxies = java_list_at(use->block, field);
    struct connection *connections = NULL;
    for (size_t i = 0; i < proxies.count && *count < CONNECTIONS_MAX; i++) {
        const struct java_object *proxy = java_item(proxies, i);
        if (proxy && !element_of(drawing, proxy)) {
            drawing->by_object[proxy->index] = use;
            APPEND(connections, *count, (struct connection){.proxy = proxy});
        }
    }
    return connections;
}

/* Each of them has an encrypted field too, with or without a password. That is never looked at. */
static bool is_protected_use(const struct java_object *block)
{
    return java_text(block, "password")[0] || java_flag(block, "isPwdDestroyed");
}

/* Each use has numbers of its own for its blocks, so they are counted anew to be alike. */
static bool open_use(struct drawing *drawing, struct element *use, struct error *error)
{
    if (use->depth == UDF_DEPTH_MAX)
        return FAIL_INPUT(
            error, "the project nests its user-defined blocks over %u deep; flatten one of them",
            UDF_DEPTH_MAX);
    use->is_use = true;
    use->inputs = connections_of(drawing, use, "fInDeputies", &use->input_count);
    use->outputs = connections_of(drawing, use, "fOutDeputies", &use->output_count);
    use->first_child = drawing->element_count;
    if (!add_blocks(drawing, java_list_at(use->block, "children"), use, error))
        return false;
    while (use->first_child + use->child_count < drawing->element_count) {
        struct element *child = drawing->elements[use->first_child + use->child_count++];
        child->number = (unsigned)use->child_count;
        if (child->class)
            claim_number(drawing, child);
    }
    return true;
}

static bool read_blocks(struct drawing *drawing, struct error *error)
{
    if (!add_blocks(drawing, java_list_at(drawing->diagram, "fBlockVector"), NULL, error))
        return false;
    number_own_blocks(drawing);
    for (size_t i = 0; i < drawing->element_count; i++) {
        struct element *element = drawing->elements[i];
        if (is_of_class(element->block, "UDFBlock") && !is_protected_use(element->block) &&
            !open_use(drawing, element, error))
            return false;
    }
    return true;
}

struct drawing *drawing_read(const struct java_stream *stream, struct error *error)
{
    struct drawing *drawing = allocate(1, sizeof *drawing);
    drawing->stream = stream;
    drawing->by_object = allocate(stream->object_count, sizeof(struct element *));
    drawing->by_number = allocate(BLOCK_NUMBER_MAX + 1, sizeof(struct element *));
    label_terminals(drawing);

    const struct java_list parts = java_list_at(&stream->top, "");
    drawing->sheet = java_item(parts, parts.count - 1);
    drawing->diagram = java_object_at(drawing->sheet, "fWiringDiagram");
    if ((java_object_at(drawing->diagram, "fBlockVector") ||
         FAIL_INPUT(error, "the project is cut short, or holds no LOGO! program; copy or save it "
                           "again")) &&
        read_blocks(drawing, error))
        return drawing;
    drawing_free(drawing);
    return NULL;
}

void drawing_free(struct drawing *drawing)
{
    for (size_t i = 0; i < drawing->element_count; i++) {
        struct element *element = drawing->elements[i];
        text_free(&element->comment);
        lines_free(&element->lines);
        lines_free(&element->head);
        free(element->inputs);
        free(element->outputs);
        free(element);
    }
    for (size_t i = 0; i < PLC_COUNT(drawing->terminals); i++) {
        struct terminal *terminal = &drawing->terminals[i];
        text_free(&terminal->description);
        text_free(&terminal->notes);
        lines_free(&terminal->wire);
        lines_free(&terminal->binding);
    }
    lines_free(&drawing->leftovers);
    lines_free(&drawing->variables);
    text_free(&drawing->notes);
    free(drawing->elements);
    free(drawing->by_object);
    free(drawing->by_number);
    free(drawing);
}
