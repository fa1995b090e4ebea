#include "model/block_types.h"

#include <string.h>
#include <strings.h>

#include "model/support/suggest.h"

#define TYPE_ADDRESS(opcode, entry) &(entry),
static const struct plc_block_type *const types[] = {PLC_CATALOG(TYPE_ADDRESS)};

const struct plc_block_type *block_type_at(size_t index)
{
    return index < PLC_COUNT(types) ? types[index] : NULL;
}

static bool has_alias(const struct plc_block_type *type, const char *name)
{
    for (const char *alias = type->aliases; alias && *alias; alias += strspn(alias, " ")) {
        const size_t size = strcspn(alias, " ");
        if (strlen(name) == size && strncasecmp(name, alias, size) == 0)
            return true;
        alias += size;
    }
    return false;
}

bool block_type_find(const char *name, const struct plc_block_type **type, struct error *error)
{
    for (size_t i = 0; i < PLC_COUNT(types); i++) {
        if (same_name(name, types[i]->name) || has_alias(types[i], name)) {
            *type = types[i];
            return true;
        }
    }
    struct suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < PLC_COUNT(types); i++)
        suggestion_offer(&suggestion, types[i]->name);
    return FAIL_INPUT(error, "no block type '%.40s'; %s", name,
                      suggestion_or(&suggestion, "'plcterm --batch blocks' lists the types").text);
}

int pin_index_of(const struct plc_block_type *type, const char *name)
{
    for (unsigned i = 0; i < plc_pin_count(type); i++) {
        if (same_name(name, plc_pin_at(type, i)->name))
            return (int)i;
    }
    return NOT_FOUND;
}

int field_index_of(const struct plc_block_type *type, const char *name)
{
    for (int i = 0; i < type->field_count; i++) {
        if (same_name(name, type->fields[i].name))
            return i;
    }
    return NOT_FOUND;
}

bool is_gate(const struct plc_block_type *type)
{
    return pin_index_of(type, "in1") == 0;
}
