/* How the terminals of an area are numbered. The panel and the tool agree through it. */
#ifndef PLC_IMAGE_TERMINAL_NUMBERS_H
#define PLC_IMAGE_TERMINAL_NUMBERS_H

#include <stdbool.h>
#include <stdint.h>

/* Stored in images: only add. */
enum plc_numbering {
    PLC_FROM_ONE,
    PLC_FROM_ZERO,
    PLC_MODULE_AND_DIGIT, /* I1..I9, IA..; I11 is the first of module 1 */
    PLC_MODULE_AND_HEX,   /* I00..I0D, also I0..; I10 is the first of module 1 */
    PLC_BYTE_AND_BIT,     /* S1.1..S1.8, S2.1.. */
    PLC_OCTAL_BANKS,      /* X0..X77, modules from X10000, X20000..X20177, X30000..X30077 */
    PLC_DECIMAL_BANKS,    /* the same with a hundred in each */
};

/* The banks are the base unit, the modules, the boards and one more. */
#define PLC_OCTAL_BANK 64U
#define PLC_DECIMAL_BANK 100U
#define PLC_BOARD_BANKS 2U

struct plc_naming {
    uint32_t count;
    uint32_t base_count;
    uint16_t first_module_index;
    uint8_t numbering;
    uint8_t per_module, module_stride; /* 0 without modules */
    uint8_t module_banks;
    uint32_t first; /* is added to each index */
};

/* What follows the prefix. It is empty in the gaps that modules leave. */
struct plc_terminal_number {
    _Alignas(4) char text[8];
    bool starts_module;
};

struct plc_terminal_number plc_terminal_number(const struct plc_naming *naming, unsigned index);

#endif
