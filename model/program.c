#include "model/program.h"

#include <ctype.h>
#include <search.h>
#include <string.h>
#include <strings.h>

#include "model/support/memory.h"
#include "target_runtime/base/utf8.h"

void block_set_type(struct block *block, const struct plc_block_type *type)
{
    block->type = type;
    block->pins = allocate(plc_pin_count(type), sizeof *block->pins);
    block->settings = allocate(type->field_count, sizeof *block->settings);
    for (unsigned i = 0; i < type->field_count; i++)
        block->settings[i].value.number = type->fields[i].initial;
}

bool block_number_read(const char *text, unsigned long *number)
{
    if (toupper((unsigned char)text[0]) != BLOCK_PREFIX[0] || !isdigit((unsigned char)text[1]))
        return false;
    char *end = NULL;
    *number = strtoul(text + 1, &end, 10);
    return *end == '\0';
}

static int by_number(const void *number, const void *block)
{
    return COMPARE(*(const unsigned long *)number, ((const struct block *)block)->number);
}

const struct block *program_block(const struct program *program, unsigned long number)
{
    if (program->block_count == 0)
        return NULL;
    return bsearch(&number, program->blocks, program->block_count, sizeof *program->blocks,
                   by_number);
}

int wire_compare(const void *left, const void *right)
{
    const struct signal *a = &((const struct wire *)left)->target;
    const struct signal *b = &((const struct wire *)right)->target;
    return a->area != b->area ? COMPARE(a->area, b->area) : COMPARE(a->index, b->index);
}

const struct wire *program_wire(const struct program *program, const struct signal *target)
{
    if (program->wire_count == 0 || target->kind != SIGNAL_TERMINAL)
        return NULL;
    const struct wire key = {.target = *target};
    return bsearch(&key, program->wires, program->wire_count, sizeof key, wire_compare);
}

static int by_text(const void *left, const void *right)
{
    return strcasecmp(((const struct name *)left)->text, ((const struct name *)right)->text);
}

const struct name *program_name(const struct program *program, const char *text)
{
    const struct name key = {.text = (char *)text};
    const struct name *const *node = tfind(&key, &program->name_tree, by_text);
    return node ? *node : NULL;
}

/* Those of any script, so people can name things in their own language. Unseen blanks are none. */
static bool is_letter(uint32_t character)
{
    if (character < 0x80)
        return isalpha((int)character) || character == '_';
    const bool is_sign =
        character < 0xC0 || (character >= 0x2000 && character <= 0x3004) || character == 0xFEFF;
    return !is_sign;
}

static bool is_name_shaped(const char *text)
{
    for (struct plc_reader rest = reader_of_string(text); rest.left > 0;) {
        const uint32_t character = plc_read_utf8(&rest);
        if (!is_letter(character) && (character < '0' || character > '9'))
            return false;
    }
    return text[0] && !isdigit((unsigned char)text[0]);
}

static bool name_is_free(const struct program *program, const char *text, struct error *error)
{
    const struct name *other = program_name(program, text);
    const struct area *area = NULL;
    uint16_t index = 0;
    unsigned long number = 0;
    if (strlen(text) > NAME_SIZE_MAX)
        return FAIL_INPUT(error, "the name '%.20s...' is over %u bytes long; shorten it", text,
                          NAME_SIZE_MAX);
    if (!is_name_shaped(text))
        return FAIL_INPUT(
            error, "'%s' cannot be a name; use letters, digits and '_', and start with a letter",
            text);
    if (terminal_find(program->dialect, text, &area, &index) || block_number_read(text, &number) ||
        same_name(text, "hi") || same_name(text, "lo") || same_name(text, "all"))
        return FAIL_INPUT(
            error,
            "'%s' already has a meaning; choose another name, and write it as in 'button = I1'",
            text);
    return !other || FAIL_INPUT(error, "the name '%s' is also given on line %u; rename one of them",
                                text, other->line);
}

const char *program_add_name(struct program *program, const char *text, unsigned line,
                             struct signal signal, struct error *error)
{
    if (!name_is_free(program, text, error))
        return NULL;
    struct name *name = allocate(1, sizeof *name);
    *name = (struct name){copy_string(text), line, signal};
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers */
    APPEND(program->names, program->name_count, name);
    if (!tsearch(name, &program->name_tree, by_text))
        abort();
    return name->text;
}

void program_free(struct program *program)
{
    for (size_t i = 0; i < program->block_count; i++) {
        const struct block *block = &program->blocks[i];
        for (unsigned field = 0; block->type && field < block->type->field_count; field++)
            free(block->settings[field].text);
        free(block->settings);
        free(block->pins);
    }
    for (size_t i = 0; i < program->name_count; i++) {
        tdelete(program->names[i], &program->name_tree, by_text);
        free(program->names[i]->text);
        free(program->names[i]);
    }
    free(program->names);
    free(program->blocks);
    free(program->wires);
    free(program->title);
    *program = (struct program){0};
}
