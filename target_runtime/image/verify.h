/* The checks that let the scan run without any. */
#ifndef PLC_IMAGE_VERIFY_H
#define PLC_IMAGE_VERIFY_H

#include "target_runtime/image/walk.h"

/* Checks the contents of every section. Part of plc_image_open. */
enum plc_status plc_verify(const struct plc_image *image);

/* Checks one setting, from the image or from an edit. */
enum plc_status plc_verify_setting(const struct plc_image *image, const struct plc_block_type *type,
                                   const struct plc_setting *setting);

#endif
