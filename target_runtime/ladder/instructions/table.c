#include "target_runtime/ladder/instructions.h"

#include <stddef.h>

#ifdef PLC_WITHOUT_DOCS
#define DOCS(mnemonic, doc)
#else
#define DOCS(mnemonic, doc) mnemonic, doc
#endif

#define EIGHT(a, b, c, d, e, f, g, h, ...)                                                         \
    PLC_USE_##a, PLC_USE_##b, PLC_USE_##c, PLC_USE_##d, PLC_USE_##e, PLC_USE_##f, PLC_USE_##g,     \
        PLC_USE_##h
#define USES(...) EIGHT(__VA_ARGS__, NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE)

#define PLC_HEADING(title)
#define PLC_ROW(name, mnemonic, kind, function, width, variant, state, uses, doc)                  \
    {plc_do_##function, PLC_##kind, width, variant, state, {USES uses}, DOCS(mnemonic, doc)},

static const struct plc_instruction instructions[] = {
#include "target_runtime/ladder/instructions.def"
};

const struct plc_instruction *plc_instruction_of(unsigned opcode)
{
    return opcode >= PLC_FIRST_LONG_OP && opcode < PLC_LADDER_OPS_END
               ? &instructions[opcode - PLC_FIRST_LONG_OP]
               : NULL;
}
