/* One pass over a verified program. Nothing here checks anything. */
#ifndef PLC_SCAN_BLOCKS_H
#define PLC_SCAN_BLOCKS_H

#include "target_runtime/blocks/step.h"
#include "target_runtime/image/image.h"

void plc_scan(const struct plc_image *image, uint8_t *memory, struct plc_step *step);

/* Two steps, so that a wire from another terminal reads it as the previous scan left it. */
void plc_sample_wires(const struct plc_image *image, uint8_t *memory);
void plc_drive_wires(const struct plc_image *image, uint8_t *memory);

#endif
