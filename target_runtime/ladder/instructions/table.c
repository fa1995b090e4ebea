#include "target_runtime/ladder/instructions.h"

#include <stddef.h>

#ifdef PLC_WITHOUT_DOCS
#define DOCS(mnemonic, doc)
#else
#define DOCS(mnemonic, doc) mnemonic, doc
#endif

#define EIGHT(a, b, c, d, e, f, g, h, ...)                                                         \
    PLC_OPERAND_##a, PLC_OPERAND_##b, PLC_OPERAND_##c, PLC_OPERAND_##d, PLC_OPERAND_##e,           \
        PLC_OPERAND_##f, PLC_OPERAND_##g, PLC_OPERAND_##h
#define OPERAND_TYPES(...) EIGHT(__VA_ARGS__, NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE)

#define PLC_HEADING(title)
#define PLC_ROW(name, mnemonic, kind, function, width, variant, state, operand_types, doc)         \
    {plc_do_##function,  PLC_##kind, width, variant, state, {OPERAND_TYPES operand_types},         \
     DOCS(mnemonic, doc)},

static const struct plc_instruction instructions[] = {
#include "target_runtime/ladder/instructions.def"
};

const struct plc_instruction *plc_instruction_of(unsigned opcode)
{
    return opcode >= PLC_FIRST_LONG_OP && opcode < PLC_LADDER_OPS_END
               ? &instructions[opcode - PLC_FIRST_LONG_OP]
               : NULL;
}
