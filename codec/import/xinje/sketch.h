/* A rung that could not be translated, drawn in comments so that it can be written by hand. */
#ifndef CODEC_IMPORT_XINJE_SKETCH_H
#define CODEC_IMPORT_XINJE_SKETCH_H

#include "codec/import/xinje/grid.h"
#include "codec/import/xinje/statements.h"

void add_sketch(struct statements *statements, const struct grid *rung);

#endif
