/* From a program file to the image that a device runs. The same file gives the same image. */
#ifndef CODEC_COMPILER_COMPILE_H
#define CODEC_COMPILER_COMPILE_H

#include "codec/image/container.h"
#include "codec/source/source.h"
#include "target_runtime/image/image.h"

/* The source must be sound. The runtime's own verifier checks the result. */
bool compile(const struct source *source, struct image *image, struct error *error);

#endif
