#include "tui/session/secrets.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "codec/text/lines.h"

bool secret_of(const char *text, struct secret *secret, struct error *error)
{
    return snprintf(secret->text, sizeof secret->text, "%s", text) < (int)sizeof secret->text ||
           FAIL_INPUT(error, "a password has %zu bytes at most; shorten it",
                      sizeof secret->text - 1);
}

bool secret_read(const char *path, const char *variable, struct secret *secret, struct error *error)
{
    if (!path) {
        const char *text = getenv(variable);
        return secret_of(text ? text : "", secret, error);
    }
    struct lines lines = {.stream = fopen(path, "re")};
    if (!lines.stream)
        return FAIL_INPUT(error, "cannot read the password file %s: %s", path, strerror(errno));
    struct text line = {0};
    struct text decoded = {0};
    lines_next(&lines, 2 * sizeof secret->text, &line);
    fclose(lines.stream);
    /* Any other bytes count as they are: a guess at their encoding would be another password. */
    const bool is_wide = encoding_is_wide(&lines.encoding);
    const bool is_text =
        !is_wide || decode_as(&lines.encoding, text_string(&line), line.size, &decoded);
    const char *password = text_string(is_wide ? &decoded : &line);
    const bool valid =
        is_text && password[0]
            ? secret_of(password, secret, error)
            : FAIL_INPUT(error, "%s holds no password; put it in the first line", path);
    text_free(&decoded);
    text_free(&line);
    return valid;
}
