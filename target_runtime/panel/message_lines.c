#include "target_runtime/panel/message_lines.h"

#include <string.h>

static const struct plc_message *message_of(const struct plc_message_context *context)
{
    return (const void *)(context->memory + context->message->data);
}

bool plc_subject_of(const struct plc_message_context *context, const struct plc_piece *piece,
                    struct plc_subject *subject)
{
    *subject = (struct plc_subject){.decimals = piece->decimals & PLC_DECIMALS_MAX};
    if (piece->kind == PLC_LIVE_MEMORY || piece->kind == PLC_LIVE_INVERTED) {
        if (!plc_image_holds(context->image, (struct plc_ref){piece->where, piece->what}))
            return false;
        subject->field = plc_field_of_type(plc_unpacked_type(piece->what));
        plc_store(subject->copy, subject->field.type,
                  plc_load_any(context->memory + piece->where, piece->what));
        subject->data = subject->copy;
        return true;
    }
    struct plc_block *block = &subject->block;
    if (piece->kind == PLC_LIVE_CLOCK || !plc_find_block(context->image, piece->where, block) ||
        piece->what >= block->type->field_count)
        return false;
    const struct plc_field *field = &block->type->fields[piece->what];
    subject->field = *field;
    subject->data = context->memory + block->data;
    if (!(piece->style & PLC_STYLE_HAS_DECIMALS))
        subject->decimals = plc_decimals_of(context->image, block, field);
    return plc_is_in_memory(field) &&
           (piece->kind == PLC_LIVE_FIELD || plc_hooks_of(block->type)->time_left);
}

static struct plc_value_text clock_text(const struct plc_message_context *context, unsigned what)
{
    const struct plc_clock *clock = context->clock;
    const uint32_t since = message_of(context)->since_standard;
    const bool is_date = what & PLC_SHOWS_DATE;
    if (what & PLC_SHOWS_TRIGGER ? since == 0 : !clock->is_set)
        return plc_value_text_of(is_date ? "----------" : "--:--:--");
    const uint32_t wall = what & PLC_SHOWS_TRIGGER ? plc_civil_time_at(&clock->rule, since - 1).wall
                                                   : clock->time.wall;
    return is_date ? plc_day_text(wall) : plc_clock_text(wall);
}

static int64_t value_of(const struct plc_piece *piece, const struct plc_subject *subject)
{
    if (piece->kind == PLC_LIVE_TIME_LEFT)
        return plc_hooks_of(subject->block.type)->time_left(subject->data);
    const int64_t value = plc_load(subject->data + subject->field.offset, subject->field.type);
    return piece->kind == PLC_LIVE_INVERTED ? !value : value;
}

static struct plc_value_text value_text_of(const struct plc_piece *piece,
                                           const struct plc_subject *subject)
{
    const struct plc_field *field = &subject->field;
    if (piece->kind == PLC_LIVE_TIME_LEFT)
        return plc_time_text((uint32_t)value_of(piece, subject), subject->data[field->companion]);
    if (piece->kind != PLC_LIVE_FIELD)
        return plc_number_text(value_of(piece, subject), 1, subject->decimals);
    const bool goes_by_block = field->format == PLC_SCALED && subject->decimals == 0 &&
                               !(piece->style & PLC_STYLE_HAS_DECIMALS);
    return plc_field_text(field, subject->data, 1,
                          goes_by_block ? subject->data[field->companion] & 3U : subject->decimals);
}

/* Without a width, it takes the rest of the row. */
static void draw_bar(const struct plc_piece *piece, int64_t value, struct plc_pen *pen)
{
    struct plc_reader limits = piece->extra;
    const int64_t empty = (int32_t)plc_read32(&limits);
    const int64_t span = (int32_t)plc_read32(&limits) - empty;
    const unsigned width =
        piece->width > 0 ? piece->width : PLC_COLUMNS - pen->column % PLC_COLUMNS;
    const int64_t filled = span != 0 ? (2 * (value - empty) * width + span) / (2 * span) : 0;
    plc_pen_bar(pen, (unsigned)plc_clamp32(filled, 0, (int32_t)width), width);
}

static void draw_word(const struct plc_piece *piece, bool is_on, struct plc_pen *pen)
{
    struct plc_reader off = piece->extra;
    const struct plc_reader on = plc_read_span(&off, plc_read8(&off));
    const unsigned end = pen->column + piece->width;
    plc_pen_utf8(pen, is_on ? on : off);
    while (pen->column < end)
        plc_pen_put(pen, ' ');
}

static void draw_piece(const struct plc_message_context *context, const struct plc_piece *piece,
                       struct plc_pen *pen)
{
    struct plc_subject subject;
    if (piece->character != PLC_LIVE_MARK)
        plc_pen_put(pen, piece->character);
    else if (piece->kind == PLC_LIVE_CLOCK)
        plc_pen_right(pen, clock_text(context, piece->what).text, piece->width);
    else if (!plc_subject_of(context, piece, &subject))
        plc_pen_put(pen, '?');
    else if (piece->style & PLC_STYLE_BAR)
        draw_bar(piece, value_of(piece, &subject), pen);
    else if (piece->style & PLC_STYLE_WORDS)
        draw_word(piece, value_of(piece, &subject) != 0, pen);
    else
        plc_pen_right(pen, value_text_of(piece, &subject).text, piece->width);
}

/* A number with an end cut off would read as another number. */
static void mark_if_cut(const struct plc_piece *piece, unsigned start, const struct plc_pen *pen)
{
    const bool is_number =
        piece->character == PLC_LIVE_MARK && !(piece->style & (PLC_STYLE_BAR | PLC_STYLE_WORDS));
    const bool is_cut = start < pen->first || pen->column > pen->first + PLC_COLUMNS;
    for (unsigned column = start; pen->row && is_number && is_cut && column < pen->column;
         column++) {
        if (column - pen->first < PLC_COLUMNS)
            pen->row[column - pen->first] = '#';
    }
}

unsigned plc_draw_pieces(const struct plc_message_context *context, struct plc_reader line,
                         enum plc_ticker ticker, struct plc_pen *pen)
{
    unsigned end = 0;
    for (struct plc_piece piece; plc_read_piece(&line, &piece);) {
        struct plc_pen dry = {NULL, pen->column, 0};
        if (ticker == PLC_BY_LINE)
            draw_piece(context, &piece, &dry);
        if (pen->column % PLC_COLUMNS + dry.column - pen->column > PLC_COLUMNS)
            pen->column = plc_round_up(pen->column, PLC_COLUMNS);

        const unsigned start = pen->column;
        draw_piece(context, &piece, pen);
        end = piece.character == ' ' ? end : pen->column;
        if (ticker != PLC_BY_CHARACTER)
            mark_if_cut(&piece, start, pen);
    }
    return end;
}

void plc_draw_line(const struct plc_message_context *context, struct plc_reader line,
                   struct plc_pen pen)
{
    enum {
        GAP = 3,
        TICKS_A_LINE = 10
    };
    const enum plc_ticker ticker =
        (enum plc_ticker)plc_setting_of(context->message, PLC_MESSAGE_TICKER).value;
    struct plc_pen dry = plc_dry_pen();
    const unsigned width =
        ticker != PLC_NO_TICKER ? plc_draw_pieces(context, line, ticker, &dry) : 0;
    const uint32_t ticks =
        (context->now_ms - message_of(context)->since_ms) /
        plc_tick_ms((uint32_t)plc_setting_of(context->message, PLC_MESSAGE_TICK).value);
    if (width > PLC_COLUMNS)
        pen.first = ticker == PLC_BY_LINE
                        ? ticks / TICKS_A_LINE % ((width - 1) / PLC_COLUMNS + 1) * PLC_COLUMNS
                        : ticks % (width + GAP);
    plc_draw_pieces(context, line, ticker, &pen);
    pen.column = width + GAP;
    if (width > PLC_COLUMNS && ticker == PLC_BY_CHARACTER)
        plc_draw_pieces(context, line, ticker, &pen);
}
