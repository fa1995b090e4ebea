/*
 * The logic behind one signal, laid out as a function block diagram that flows to the right. A box
 * is as tall as what feeds it, so every wire is straight and none crosses another.
 */
#ifndef MODEL_DRAWING_BLOCK_DIAGRAM_H
#define MODEL_DRAWING_BLOCK_DIAGRAM_H

#include "model/program/signal.h"

enum mark_kind {
    MARK_TEXT,
    MARK_WIRE,  /* carries `signal` */
    MARK_LABEL, /* names `signal`: the root, a box, or what is not drawn here */
    MARK_VALUE, /* `text` is to be followed by the value of `signal` */
};

struct mark {
    enum mark_kind kind;
    int row, column, width;
    struct word text;
    struct signal signal;
};

/* Marks come in order of row, then column. */
struct diagram {
    struct mark *marks;
    size_t count;
    int height;
};

/*
 * Blocks that `columns` has no room for stand as labels, and so do those that `drawn` marks
 * already, by their index. It marks those that it draws. Only a live one has rows for running
 * values.
 */
struct diagram diagram_of(const struct program *program, const struct signal *root, int columns,
                          bool is_live, bool *drawn);

/* The driven terminals, then the blocks that nothing reads. The caller frees the list. */
struct signals diagram_roots(const struct program *program);
/* The blocks and terminals whose pins, parameters or wires read `signal`, or any output of its
 * block. */
struct signals users_of(const struct program *program, const struct signal *signal);

#endif
