#include "target_runtime/modbus/ascii.h"

static uint8_t sum_of(const uint8_t *bytes, size_t size)
{
    unsigned sum = 0;
    for (size_t i = 0; i < size; i++)
        sum += bytes[i];
    return (uint8_t)sum;
}

/* 16 or more if it is no digit. */
static unsigned value_of(uint8_t character)
{
    if (character >= '0' && character <= '9')
        return character - (unsigned)'0';
    const unsigned letter = (character | 0x20U) - 'a';
    return letter < 6 ? letter + 10 : 16;
}

enum plc_ascii_result plc_ascii_take(struct plc_ascii_reader *reader, uint8_t *bytes,
                                     uint8_t character)
{
    enum {
        FEWEST_DIGITS = 6
    };
    if (character == ':')
        *reader = (struct plc_ascii_reader){.is_in_frame = true};
    if (character == ':' || character == '\r' || !reader->is_in_frame)
        return PLC_ASCII_NOTHING;

    const unsigned digits = reader->digits;
    if (value_of(character) < 16 && digits < 2 * PLC_ASCII_BYTES_MAX) {
        bytes[digits / 2] =
            (uint8_t)((digits % 2 ? 16U * bytes[digits / 2] : 0) + value_of(character));
        reader->digits++;
        return PLC_ASCII_NOTHING;
    }
    reader->is_in_frame = false;
    return character == '\n' && digits >= FEWEST_DIGITS && digits % 2 == 0 &&
                   sum_of(bytes, digits / 2) == 0
               ? PLC_ASCII_FRAME
               : PLC_ASCII_GARBAGE;
}

size_t plc_ascii_encode(uint8_t frame[PLC_ASCII_FRAME_MAX], size_t size)
{
    static const uint8_t hex[] = "0123456789ABCDEF";
    frame[size] = (uint8_t)-sum_of(frame, size);
    for (size_t i = size + 1; i-- > 0;) {
        frame[2 * i + 2] = hex[frame[i] % 16];
        frame[2 * i + 1] = hex[frame[i] / 16];
    }
    frame[0] = ':';
    frame[2 * size + 3] = '\r';
    frame[2 * size + 4] = '\n';
    return 2 * size + 5;
}
