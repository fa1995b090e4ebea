/* Why something failed, in words that name the cause and the remedy. */
#ifndef MODEL_SUPPORT_ERROR_H
#define MODEL_SUPPORT_ERROR_H

#include "model/support/text.h"

/* These are the tool's exit codes. */
enum error_kind {
    ERROR_NONE,
    ERROR_DIFFERENT, /* a comparison found a difference */
    ERROR_INPUT,     /* bad usage or a bad file */
    ERROR_LINK,      /* port, timeout or corrupt replies */
    ERROR_REFUSED,   /* by the device or by a safety rule */
};

struct error {
    enum error_kind kind;
    char message[1024];
};

void error_set(struct error *error, enum error_kind kind, const char *format, ...)
    PRINTF_LIKE(3, 4);
/* Puts "SUBJECT: " before the message. */
void error_set_subject(struct error *error, const char *subject);

/* Each is false, so a function can end with `return FAIL(...)`. */
#define FAIL(error, kind, ...) (error_set(error, kind, __VA_ARGS__), false)
#define FAIL_INPUT(error, ...) FAIL(error, ERROR_INPUT, __VA_ARGS__)
#define FAIL_ABOUT(error, subject) (error_set_subject(error, subject), false)

#endif
