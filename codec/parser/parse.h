/* From a document to a program. It goes on after a fault, so that all of them are found. */
#ifndef CODEC_PARSER_PARSE_H
#define CODEC_PARSER_PARSE_H

#include "codec/text/document.h"
#include "model/program/program.h"

/* The newest `format =` in [program] that this version reads. */
#define PROGRAM_FORMAT 1

void parse_program(const struct document *document, struct program *program,
                   struct findings *findings);

#endif
