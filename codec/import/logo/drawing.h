/* A LOGO! project's blocks and terminals, each with what the program file will say of it. */
#ifndef CODEC_IMPORT_LOGO_DRAWING_H
#define CODEC_IMPORT_LOGO_DRAWING_H

#include "codec/import/logo/classes.h"
#include "codec/import/logo/lines.h"
#include "model/program/program.h"

#define TERMINAL_NUMBER_MAX 64U
#define SHIFT_BITS 8

/* An input or an output of a user-defined block. */
struct connection {
    const struct java_object *proxy; /* the block that stands for it inside */
    struct word name;
    const struct terminal *memory; /* holds an output's last value, if a block inside reads that */
};

/* A block that gets a section: a function, a use of a user-defined block, or one of no known class.
 */
struct element {
    const struct java_object *block, *figure;
    const struct block_class *class; /* NULL unless it is a function that we know */
    struct element *scope;           /* the use that it is inside, or NULL */
    unsigned depth;                  /* of uses around it */
    unsigned number;                 /* in the file, within its scope */
    struct word name;
    struct text comment;
    struct lines lines;
    bool is_shown, is_mapped; /* a message, or the variable memory, has one of its values */

    /* Of a use, unless that is protected. Its blocks are among the drawing's. */
    bool is_use;
    struct connection *inputs, *outputs;
    size_t input_count, output_count, first_child, child_count;
    const struct element *definer; /* the use whose blocks the [udf] section has */
    struct word type;
    struct lines head; /* of that section */
};

struct terminal {
    const struct terminal_class *class;
    const struct java_object *block; /* NULL if the program does not use it */
    const struct java_object *figure;
    const struct java_object *driver; /* the pin that drives it, or NULL */
    struct word label;                /* as the LOGO! names it: NI1 */
    struct word address;              /* as the file does: V0.1, or again the label */
    struct word name;
    struct text description, notes;
    struct lines wire, binding; /* for [outputs] and [network] */
};

struct drawing {
    const struct java_stream *stream;
    const struct java_object *sheet, *diagram;

    /* The program's own by number, then the blocks inside each use, a level at a time. */
    struct element **elements;
    size_t element_count, own_count;
    unsigned last_number;
    struct element **by_object; /* by the index of a block or a proxy */
    struct element **by_number; /* in the project; up to BLOCK_NUMBER_MAX */

    struct terminal terminals[TERMINAL_CLASS_COUNT * TERMINAL_NUMBER_MAX];
    struct rungs *rungs;
    struct lines leftovers; /* what belongs to no block or terminal */
    struct lines variables;
    struct text notes; /* that stand near no block */
};

/* NULL if the stream holds no drawing, or one that makes no sense. */
struct drawing *drawing_read(const struct java_stream *stream, struct error *error);
void drawing_free(struct drawing *drawing);

/* Each is NULL if there is none. A coil stands for its terminal. */
struct element *element_of(const struct drawing *drawing, const struct java_object *block);
struct terminal *terminal_of(struct drawing *drawing, const struct java_object *block);
struct terminal *terminal_labelled(struct drawing *drawing, const char *label);

/* The editor puts more after some terminals' labels, such as an arrow after C1. */
struct word label_at_start(const char *text);

/* The one input of a terminal, a contact or a proxy. NULL if there is none. */
const struct java_object *first_pin_of(const struct java_object *block);
/* The object with a block's parameters, or NULL. */
const struct java_object *parameters_of(const struct java_object *block);
/* "YearClockBlock 3", for what has no name in the file. */
struct word unknown_label(const struct java_object *block);

#endif
