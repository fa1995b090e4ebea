#include "model/analysis/retentive.h"

#include <stdlib.h>

#include "model/analysis/cross_reference.h"

/* In runs, since a ladder's tables are long. */
static void list_retentive_devices(const struct program *program, const struct area *area,
                                   struct text *list)
{
    bool *used = terminals_in_use(program, area);
    for (unsigned first = 0, end = 0; first < area_size(area); first = end + 1) {
        for (end = first; end < area_size(area) && used[end];)
            end++;
        list_terminal_run(list, area, (struct terminal_run){first, end});
    }
    free(used);
}

void list_retentive(const struct program *program, struct text *list)
{
    for (size_t i = 0; i < program->block_count; i++) {
        if (program->blocks[i].is_retentive)
            text_list(list, block_label(&program->blocks[i]).text);
    }
    for (size_t i = 0; i < program->model->area_count; i++) {
        if (program->model->areas[i].traits & AREA_IS_RETAINED)
            list_retentive_devices(program, &program->model->areas[i], list);
    }
    for (const struct special_flags *flags = program->dialect->specials;
         flags->prefix && !program->model->retains_nothing; flags++) {
        const struct area *area = area_named(program->model, flags->prefix);
        bool *used = terminals_in_use(program, area);
        for (unsigned index = flags->first_index; index < flags->first_index + flags->count;
             index++) {
            if (used[index] && flags->role == PLC_AREA_RETAINED)
                text_list(list, terminal_name(area, index).text);
        }
        free(used);
    }
}
