/* How a message line looks. The tool's preview draws with this too. */
#ifndef PLC_PANEL_MESSAGE_LINES_H
#define PLC_PANEL_MESSAGE_LINES_H

#include "target_runtime/blocks/message.h"
#include "target_runtime/engine/engine.h"
#include "target_runtime/panel/value_text.h"

/* Where the live values come from. */
struct plc_message_context {
    const struct plc_image *image;
    const uint8_t *memory;
    const struct plc_clock *clock;
    const struct plc_block *message;
    uint32_t now_ms;
};

/* A live value as a field in some data. */
struct plc_subject {
    struct plc_field field;
    const uint8_t *data;
    struct plc_block block; /* without a type, for a terminal */
    unsigned decimals;
    _Alignas(4) uint8_t copy[sizeof(int32_t)]; /* a terminal's data, since it may lie packed */
};

/* False for the clock, and for what the image does not have. */
bool plc_subject_of(const struct plc_message_context *context, const struct plc_piece *piece,
                    struct plc_subject *subject);

/*
 * Returns the column after the last that is not a blank of the text. For a ticker by line, a piece
 * that would straddle two rows starts the second.
 */
unsigned plc_draw_pieces(const struct plc_message_context *context, struct plc_reader line,
                         enum plc_ticker ticker, struct plc_pen *pen);
/* Fills a row, as far on as the message's ticker has come. */
void plc_draw_line(const struct plc_message_context *context, struct plc_reader line,
                   struct plc_pen pen);

#endif
