/* A message line, split into characters and the live values that {SIGNAL} stands for. */
#ifndef MODEL_MESSAGE_H
#define MODEL_MESSAGE_H

#include "model/signal.h"

struct piece {
    uint32_t character;
    struct signal live; /* open for a character */
};

struct message_line {
    struct piece *pieces;
    size_t count;
};

/* Leaves nothing to free if it fails. */
bool message_line_read(const struct program *program, const struct instance *scope,
                       const char *text, struct message_line *line, struct error *error);
void message_line_free(struct message_line *line);

enum line_verdict {
    LINE_FITS,
    LINE_IS_CUT, /* by the display, even with each live value at its shortest */
    LINE_IS_FAULTY,
};

/* `remark` says what is wrong with a line that does not fit. */
enum line_verdict message_line_check(const struct program *program, const struct instance *scope,
                                     const char *text, struct error *remark);

#endif
