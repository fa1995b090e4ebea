/* The value of a field as text, and back. Files, commands and screens all spell it this way. */
#ifndef MODEL_VALUE_H
#define MODEL_VALUE_H

#include "model/support/error.h"
#include "target_runtime/blocks/block.h"

struct value {
    int64_t number; /* as in memory: milliseconds, hundredths, or the index of a choice */
    uint8_t base;   /* of a time */
};

/* Terminals and block outputs are described as fields too, so they need no case of their own. */
extern const struct plc_field bit_field, word_field, constant_field;

bool switch_read(const char *text, bool *on, struct error *error);
/* Decimal, or hexadecimal after 0x. */
bool integer_read(const char *text, int64_t min, int64_t max, int64_t *number, struct error *error);

/* Refuses what is out of the field's range. Not for message lines. */
bool value_read(const struct plc_field *field, const char *text, struct value *value,
                struct error *error);
struct word value_text(const struct plc_field *field, struct value value);
/* "0 to 255", or the choices. */
struct word range_text(const struct plc_field *field);

#endif
