/* Where passwords come from. A command line is no such place: other users can read it. */
#ifndef TUI_SESSION_SECRETS_H
#define TUI_SESSION_SECRETS_H

#include "protocol/services/authentication.h"

#define PASSWORD_VARIABLE "PLCTERM_PASSWORD"
#define NEW_PASSWORD_VARIABLE "PLCTERM_NEW_PASSWORD"

/* Each is read once, since its file may be a pipe. */
struct secrets {
    struct secret current, fresh;
    bool has_read_current, has_read_fresh;
};

bool secret_of(const char *text, struct secret *secret, struct error *error);
/* The first line of `path`, or without one the variable. It is empty if that is not set. */
bool secret_read(const char *path, const char *variable, struct secret *secret,
                 struct error *error);

#endif
