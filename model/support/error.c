#include "model/support/error.h"

#include <stdio.h>

void error_set(struct error *error, enum error_kind kind, const char *format, ...)
{
    /* Through a copy, since the old message may be among the values. */
    struct error fresh = {.kind = kind};
    va_list values;
    va_start(values, format);
    vsnprintf(fresh.message, sizeof fresh.message, format, values);
    va_end(values);
    *error = fresh;
}

void error_set_subject(struct error *error, const char *subject)
{
    error_set(error, error->kind, "%.400s: %s", subject, error->message);
}
