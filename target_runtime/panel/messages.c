#include "target_runtime/panel/messages.h"

#include "target_runtime/engine/edits.h"
#include "target_runtime/panel/figures.h"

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

static bool outranks(const struct plc_engine *engine, const struct plc_block *a,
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
        const bool on_that_side =
            !from || (block->number != from->number && outranks(engine, block, from) == above);
        if (on_that_side && (!any || outranks(engine, block, found) != above)) {
            *found = *block;
            any = true;
        }
    }
    return any;
}

uint16_t plc_find_message_page(const struct plc_engine *engine, uint16_t index,
                               struct plc_block *found)
{
    if (!engine->running)
        return 0;
    uint16_t count = 0;
    for (struct plc_walk walk = plc_walk_of(&engine->image); plc_walk_next(&walk);) {
        if (walk.block.type == &plc_message_text && walk.block.flags & PLC_BLOCK_PAGE &&
            count++ == index)
            *found = walk.block;
    }
    return count;
}

static struct plc_figure live_figure(const struct plc_engine *engine, const struct plc_piece *live)
{
    struct plc_block block;
    if (live->kind == PLC_LIVE_FIELD) {
        if (plc_find_block(&engine->image, live->where, &block) &&
            live->what < block.type->field_count)
            return plc_field_figure(&block.type->fields[live->what], engine->memory + block.data);
    } else if (plc_image_contains(&engine->image, live->where, live->what, 1)) {
        const int64_t value = plc_load(engine->memory + live->where, live->what);
        return plc_number_figure(live->kind == PLC_LIVE_INVERTED ? !value : value, 1,
                                 live->decimals & 7U);
    }
    return (struct plc_figure){"?"};
}

void plc_draw_message(const struct plc_engine *engine, const struct plc_block *block,
                      struct plc_grid *grid)
{
    for (unsigned row = 0; row < PLC_ROWS; row++) {
        struct plc_pen pen = plc_pen_at(grid, row, 0);
        struct plc_reader line = plc_line_of(engine, block, (uint8_t)(PLC_MESSAGE_LINE1 + row));
        struct plc_piece piece;
        while (pen.column < PLC_COLUMNS && plc_read_piece(&line, &piece)) {
            if (piece.character != PLC_LIVE_MARK) {
                plc_pen_put(&pen, piece.character);
                continue;
            }
            /* A number with its end cut off would read as another number. */
            const struct plc_pen before = pen;
            const struct plc_figure figure = live_figure(engine, &piece);
            plc_pen_text(&pen, figure.text);
            for (unsigned i = before.column; pen.column > PLC_COLUMNS && i < PLC_COLUMNS; i++)
                pen.row[i] = '#';
        }
    }
}
