/* Looks up the runtime's catalog by name. */
#ifndef MODEL_BLOCK_TYPES_H
#define MODEL_BLOCK_TYPES_H

#include "model/support/error.h"
#include "target_runtime/blocks/catalog.h"

#define NOT_FOUND (-1)

/* In the catalog's order; NULL past the last. */
const struct plc_block_type *block_type_at(size_t index);

/* By its name or a vendor's. */
bool block_type_find(const char *name, const struct plc_block_type **type, struct error *error);

int pin_index_of(const struct plc_block_type *type, const char *name);
int field_index_of(const struct plc_block_type *type, const char *name);

/* True for the types whose pins are in1, in2 and so on. */
bool is_gate(const struct plc_block_type *type);

#endif
