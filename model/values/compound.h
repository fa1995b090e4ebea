/* Cams, dates, scheduler entries and step tables as text, and back. */
#ifndef MODEL_VALUES_COMPOUND_H
#define MODEL_VALUES_COMPOUND_H

#include "model/support/error.h"
#include "target_runtime/blocks/compounds.h"

/* `bytes` has the field's size, and starts as zeros. */
bool compound_read(const struct plc_field *field, const char *text, uint8_t *bytes,
                   struct error *error);
/* The bytes must be valid. */
void compound_print(const struct plc_field *field, const uint8_t *bytes, struct text *text);
/* "as in ..." */
const char *compound_example(const struct plc_field *field);

/* A digit a bit, the lowest first. False unless there are 1 to `most` digits and nothing else. */
bool bits_read(const char *text, unsigned most, uint32_t *bits);
struct word bits_text(uint32_t bits, unsigned count);

#endif
