/* The parts of parse_program that read a [B1] section. */
#ifndef CODEC_PARSE_BLOCK_H
#define CODEC_PARSE_BLOCK_H

#include "codec/parse.h"

/* Type and name, which other blocks need before they can refer to this one. */
void parse_block_head(const struct section *section, struct block *block, struct program *program,
                      struct findings *findings);
void parse_block_body(const struct section *section, struct block *block,
                      const struct program *program, struct findings *findings);

/* Reads a signal for a place that takes a bit, or else one that takes a plain number. */
bool parse_source(const struct program *program, const char *text, bool wants_bit,
                  struct signal *source, struct error *error);

/* Reports what is wrong with the entry's value. */
void add_value_fault(const struct entry *entry, const struct error *error,
                     struct findings *findings);

/* Reports the entry, and returns true, if its key came earlier in the section. */
bool is_repeated(const struct section *section, const struct entry *entry,
                 struct findings *findings);

#endif
