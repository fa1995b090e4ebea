#include "target_runtime/panel/messages.h"

#include "target_runtime/engine/edits.h"

struct plc_message *plc_message_of(const struct plc_engine *engine, const struct plc_block *block)
{
    return (void *)(engine->memory + block->data);
}

static bool is_active(const struct plc_engine *engine, const struct plc_block *block)
{
    return block->type == &plc_message_text && plc_message_of(engine, block)->active;
}

bool plc_find_active_message(const struct plc_engine *engine, uint16_t number,
                             struct plc_block *found)
{
    return engine->running && plc_find_block(&engine->image, number, found) &&
           is_active(engine, found);
}

static bool has_priority_over(const struct plc_engine *engine, const struct plc_block *a,
                              const struct plc_block *b)
{
    const struct plc_message *first = plc_message_of(engine, a);
    const struct plc_message *second = plc_message_of(engine, b);
    if (first->priority != second->priority)
        return first->priority > second->priority;
    if (first->since_ms != second->since_ms)
        return engine->now_ms - first->since_ms < engine->now_ms - second->since_ms;
    return a->number < b->number;
}

bool plc_next_active_message(const struct plc_engine *engine, const struct plc_block *from,
                             bool above, struct plc_block *found)
{
    if (!engine->running)
        return false;
    bool any = false;
    for (struct plc_walk walk = plc_walk_of(&engine->image); plc_walk_next(&walk);) {
        const struct plc_block *block = &walk.block;
        if (!is_active(engine, block))
            continue;
        const bool on_that_side = !from || (block->number != from->number &&
                                            has_priority_over(engine, block, from) == above);
        if (on_that_side && (!any || has_priority_over(engine, block, found) != above)) {
            *found = *block;
            any = true;
        }
    }
    return any;
}

static bool is_page(const struct plc_block *block, bool cover)
{
    return block->type == &plc_message_text && block->flags & PLC_BLOCK_PAGE &&
           (plc_setting_of(block, PLC_MESSAGE_COVER).value != 0) == cover;
}

uint16_t plc_find_message_page(const struct plc_engine *engine, bool cover, uint16_t index,
                               struct plc_block *found)
{
    if (!engine->running)
        return 0;
    uint16_t count = 0;
    for (struct plc_walk walk = plc_walk_of(&engine->image); plc_walk_next(&walk);) {
        if (is_page(&walk.block, cover) && count++ == index)
            *found = walk.block;
    }
    return count;
}

static unsigned count_lines(const struct plc_engine *engine, const struct plc_block *block,
                            unsigned first_field)
{
    unsigned count = PLC_MESSAGE_LINES;
    while (count > 0 && plc_line_of(engine, block, (uint8_t)(first_field + count - 1)).left == 0)
        count--;
    return count;
}

/* An alarm that nobody translated must still show. */
static unsigned first_field_of(const struct plc_engine *engine, const struct plc_block *block)
{
    return plc_flag_is_on(&engine->image, engine->memory, PLC_FLAG_SECOND_LANGUAGE) &&
                   count_lines(engine, block, PLC_MESSAGE_ALT1) > 0
               ? PLC_MESSAGE_ALT1
               : PLC_MESSAGE_LINE1;
}

struct plc_reader plc_message_line(const struct plc_engine *engine, const struct plc_block *block,
                                   unsigned line)
{
    return plc_line_of(engine, block, (uint8_t)(first_field_of(engine, block) + line));
}

unsigned plc_hidden_lines(const struct plc_engine *engine, const struct plc_block *block)
{
    const unsigned count = count_lines(engine, block, first_field_of(engine, block));
    return count > PLC_ROWS ? count - PLC_ROWS : 0;
}

struct plc_message_context plc_message_context_of(const struct plc_engine *engine,
                                                  const struct plc_block *block)
{
    return (struct plc_message_context){&engine->image, engine->memory, &engine->clock, block,
                                        engine->now_ms};
}

void plc_draw_message(const struct plc_engine *engine, const struct plc_block *block,
                      unsigned first_line, struct plc_grid *grid)
{
    const struct plc_message_context context = plc_message_context_of(engine, block);
    for (unsigned row = 0; row < PLC_ROWS; row++)
        plc_draw_line(&context, plc_message_line(engine, block, first_line + row),
                      plc_pen_at(grid, row, 0));
}
