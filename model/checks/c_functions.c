/* Calls of unknown C function blocks. Another runtime may have them, so they are only warnings.
 */
#include "model/checks/ladder.h"

void check_c_functions(const struct listing *listing, const struct plc_c_function *known,
                       struct findings *findings)
{
    for (size_t i = 0; listing && i < listing->count; i++) {
        const struct instruction *call = &listing->items[i];
        const char *text = call->text;
        if (is_operation(call, PLC_DO_FUNCTION) &&
            !plc_find_function(known, call->operands[2].number))
            add_warning(findings, call->line,
                        "%s is no instruction, and no C function block of this plcterm; mend the "
                        "name, or build it in with 'make FUNCTIONS=FILE'",
                        take_word(&text, " ").text);
    }
    findings_sort(findings);
}
