/* What to tell someone whose device does not answer. */
#ifndef PROTOCOL_MODBUS_DIAGNOSIS_H
#define PROTOCOL_MODBUS_DIAGNOSIS_H

#include "protocol/modbus/client.h"

/* Says what was seen instead, and what to try. */
void diagnose(const struct link *link, struct symptom seen, struct error *error);

/* "exception 2, Illegal data address" */
struct word exception_text(uint8_t exception);

#endif
