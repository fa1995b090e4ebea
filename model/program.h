/* A program in memory: blocks, wires and names, each with the line that it came from. */
#ifndef MODEL_PROGRAM_H
#define MODEL_PROGRAM_H

#include "model/dialects/dialect.h"
#include "model/value.h"

#define BLOCK_NUMBER_MAX 16000U
#define NAME_SIZE_MAX 64U

enum signal_kind {
    SIGNAL_OPEN,
    SIGNAL_LOW, /* hi is this, inverted */
    SIGNAL_NUMBER,
    SIGNAL_TERMINAL,
    SIGNAL_OUTPUT, /* of a block */
    SIGNAL_FIELD,
};

struct signal {
    enum signal_kind kind;
    bool inverted;
    uint16_t index; /* in the area, or among the block's fields */
    int32_t number;
    const struct area *area;
    const struct block *block;
};

/* `line` is 0 where the file says nothing. */
struct pin {
    unsigned line;
    struct signal source;
};

struct setting {
    unsigned line;
    struct value value;   /* with a source: what one of the source counts for */
    struct signal source; /* open, unless the parameter follows a signal */
    char *text;           /* of a message line; NULL if left out */
};

struct block {
    uint16_t number;
    unsigned line;
    const struct plc_block_type *type; /* NULL only in a program with faults */
    const char *name;                  /* or NULL */
    bool is_retentive, is_protected;
    struct pin *pins;
    struct setting *settings; /* one for each field */
};

struct wire {
    unsigned line;
    struct signal target, source;
};

struct name {
    char *text;
    unsigned line;
    struct signal signal;
};

struct program {
    char *title;
    const struct dialect *dialect;
    struct block *blocks; /* in order of number */
    struct wire *wires;   /* in order of target */
    struct name **names;  /* in the order that they were given */
    size_t block_count, wire_count, name_count;
    void *name_tree;
};

/* Gives the block its pins, all open, and its settings, all at their defaults. */
void block_set_type(struct block *block, const struct plc_block_type *type);

/* Reads "B12" or "b012". Does not check the number's range. */
bool block_number_read(const char *text, unsigned long *number);

/* Each returns NULL if there is none. */
const struct block *program_block(const struct program *program, unsigned long number);
const struct name *program_name(const struct program *program, const char *text);
const struct wire *program_wire(const struct program *program, const struct signal *target);

/* Refuses a name that is malformed or taken. Returns the program's own copy of it. */
const char *program_add_name(struct program *program, const char *text, unsigned line,
                             struct signal signal, struct error *error);

/* Orders wires by their targets. */
int wire_compare(const void *left, const void *right);

void program_free(struct program *program);

#endif
