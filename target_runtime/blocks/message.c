/* The message-text block only decides whether its text is due. The panel draws it. */
#include "target_runtime/blocks/message.h"

#include "target_runtime/blocks/catalog.h"

static bool step_message_text(void *data, uint32_t pins, const struct plc_step *step)
{
    struct plc_message *message = data;
    if (plc_rose(&message->enabled, pins != 0))
        message->since_ms = step->now_ms;
    message->active = message->enabled || (message->active && message->needs_ack);
    return message->active;
}

static const struct plc_pin message_pins[] = {
    {"en", 0, "shows the message; left open, the text is a page to browse to"},
};

#define LINE(n)                                                                                    \
    {                                                                                              \
        PLC_NAMED("line" #n, NULL, "row " #n " of the display"), .format = PLC_TEXT                \
    }

static const struct plc_field message_fields[] = {
    {PLC_NAMED_AT("priority", "Pri", 1, "the highest is shown first, and of equals the newest"),
     PLC_MEMBER(struct plc_message, priority), .max = 255},
    {PLC_NAMED("ack", "Ack", "stays after en goes off, until OK is pressed"),
     PLC_MEMBER(struct plc_message, needs_ack), PLC_CHOICES(plc_no_yes)},
    [PLC_MESSAGE_LINE1] = LINE(1),
    LINE(2),
    LINE(3),
    LINE(4),
};

const struct plc_block_type plc_message_text = {
    PLC_ABOUT(step_message_text, "message-text", "SLCD",
              "Shows four lines on the panel while en is on. {SIGNAL} in a line shows a live "
              "value. The output is on while the message is active.",
              "en = I1\nline1 = \"Tank level\"\nline2 = \"{AI1} litres\""),
    PLC_BIT_PINS(message_pins),
    PLC_FIELDS(message_fields),
    PLC_DATA(struct plc_message, active),
};
