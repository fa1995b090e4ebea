/*
 * First inputs that only the product can make. "seeds" prints a listing for each instruction, with
 * a form feed after each. "seeds PROGRAM..." writes the image of each sound one to PROGRAM.image.
 */
#include <stdio.h>
#include <string.h>

#include "codec/compiler/compile.h"
#include "codec/text/file.h"
#include "target_runtime/ladder/instructions.h"

static struct word operand_for(unsigned id, unsigned place)
{
    const struct plc_operand_type *spec = &plc_operand_types[id];
    const char *only = spec->only;
    if (id == PLC_OPERAND_LABEL || id == PLC_OPERAND_BOARD)
        return word_of(id == PLC_OPERAND_LABEL ? "P1" : "K20000");
    if (only[0])
        return word_of("%s%u", take_word(&only, " ").text, spec->size > 1 ? 1000 : 0);
    if (spec->flags & PLC_COUNTS || spec->accepts == PLC_TAKES_CONSTANT)
        return word_of(spec->flags & PLC_COUNTS ? "K4" : "K10");
    return word_of("%c%u", spec->accepts & PLC_TAKES_REGISTER ? 'D' : 'M', 20 * place);
}

static void print_listing(const struct plc_instruction *type)
{
    printf("LD SM0\nMOV ID0 D0\nDMOV K70003 D20\nMOV K3 D40\n%s%s",
           type->kind == PLC_LOADS ? "" : "LD X0\n", type->mnemonic);
    for (unsigned i = 0; plc_has_operand(type, i); i++) {
        if (!(plc_operand_types[type->operand_types[i]].flags & PLC_IMPLICIT))
            printf(" %s", operand_for(type->operand_types[i], i).text);
    }
    printf("\n%s\f", plc_is_contact(type) ? "OUT Y0\n" : "");
}

static bool write_image(const char *path)
{
    struct error error;
    struct image image = {0};
    struct text target = {0};
    struct source *source = source_load(path, &error);
    text_print(&target, "%s.image", path);
    const bool done = source && (!source_is_valid(source) || !compile(source, &image, &error) ||
                                 file_write(target.data, &image.bytes, &error));
    if (!done)
        fprintf(stderr, "%s\n", error.message);
    text_free(&target);
    text_free(&image.bytes);
    source_free(source);
    return done;
}

int main(int argc, char **argv)
{
    for (unsigned opcode = 0; argc < 2 && opcode < PLC_LADDER_OPS_END; opcode++) {
        const struct plc_instruction *type = plc_instruction_of(opcode);
        if (type && type->mnemonic[0])
            print_listing(type);
    }
    for (int i = 1; i < argc; i++) {
        if (!write_image(argv[i]))
            return 1;
    }
    return 0;
}
