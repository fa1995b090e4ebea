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
bool message_line_read(const struct program *program, const char *text, struct message_line *line,
                       struct error *error);
void message_line_free(struct message_line *line);

/* False if the display will cut the line off, even with each live value at its shortest. */
bool message_line_fits(const struct message_line *line, struct error *error);

#endif
