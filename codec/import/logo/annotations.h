/* What stands on a LOGO! project's sheet besides the logic: comments, notes and labels. */
#ifndef CODEC_IMPORT_LOGO_ANNOTATIONS_H
#define CODEC_IMPORT_LOGO_ANNOTATIONS_H

#include "codec/import/logo/drawing.h"

/* Gives each block and terminal its figure and comment, and each note to the nearest of them. */
void read_annotations(struct drawing *drawing);

/* The text of the figure's part of this class, or "". */
const char *annotation_text(const struct java_object *figure, const char *class_name);

#endif
