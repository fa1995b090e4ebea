/* Every block type, by the opcode that stands for it in an image. */
#ifndef PLC_BLOCKS_CATALOG_H
#define PLC_BLOCKS_CATALOG_H

#include "target_runtime/blocks/block.h"

/* X(opcode, entry). Opcodes are stored in images, so none is ever reused. */
#define PLC_CATALOG(X)                                                                             \
    X(16, plc_and)                                                                                 \
    X(17, plc_and_edge)                                                                            \
    X(18, plc_nand)                                                                                \
    X(19, plc_nand_edge)                                                                           \
    X(20, plc_or)                                                                                  \
    X(21, plc_nor)                                                                                 \
    X(22, plc_xor)                                                                                 \
    X(23, plc_not)                                                                                 \
    X(24, plc_on_delay)                                                                            \
    X(25, plc_off_delay)                                                                           \
    X(26, plc_pulse_generator)                                                                     \
    X(27, plc_latching_relay)                                                                      \
    X(28, plc_pulse_relay)                                                                         \
    X(29, plc_up_down_counter)                                                                     \
    X(30, plc_analog_threshold)                                                                    \
    X(31, plc_message_text)

#define PLC_DECLARE_TYPE(opcode, entry) extern const struct plc_block_type entry;
PLC_CATALOG(PLC_DECLARE_TYPE)
#undef PLC_DECLARE_TYPE

#define PLC_OPCODE_COUNT 256U

/* Indexed by opcode, without a bounds check: for the scan, which runs verified code. */
extern const struct plc_block_type *const plc_catalog[];

/* NULL if no block type has this opcode. */
const struct plc_block_type *plc_type_of(unsigned opcode);
uint8_t plc_opcode_of(const struct plc_block_type *type);

#endif
