#include "target_runtime/base/utf8.h"

static unsigned continuation_count(uint8_t lead)
{
    if (lead < 0xC2 || lead > 0xF4)
        return 0;
    if (lead < 0xE0)
        return 1;
    return lead < 0xF0 ? 2 : 3;
}

uint32_t plc_read_utf8(struct plc_reader *reader)
{
    static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
    const uint8_t lead = plc_read8(reader);
    if (lead < 0x80)
        return lead;

    const unsigned count = continuation_count(lead);
    uint32_t character = lead & (0x3FU >> count);
    bool valid = count > 0 && count <= reader->left;
    for (unsigned i = 0; valid && i < count; i++) {
        valid = (reader->at[i] & 0xC0) == 0x80;
        character = character << 6 | (reader->at[i] & 0x3FU);
    }
    const bool surrogate = character >= 0xD800 && character <= 0xDFFF;
    if (!valid || surrogate || character < smallest[count] || character > 0x10FFFF) {
        reader->failed = true;
        return PLC_REPLACEMENT_CHARACTER;
    }
    plc_read_span(reader, count);
    return character;
}

void plc_write_utf8(struct plc_writer *writer, uint32_t character)
{
    if (character < 0x80) {
        plc_write8(writer, character);
        return;
    }
    unsigned count = 1 + (character >= 0x800 ? 1U : 0U) + (character >= 0x10000 ? 1U : 0U);
    plc_write8(writer, 0xFF80U >> count | character >> 6 * count);
    while (count-- > 0)
        plc_write8(writer, 0x80 | (character >> 6 * count & 0x3F));
}

bool plc_is_control(uint32_t character)
{
    return character < 0x20 || (character >= 0x7F && character < 0xA0);
}

unsigned plc_cells_of(uint32_t character)
{
    static const struct {
        uint16_t first, last;
        uint8_t cells;
    } ranges[] = {
        {0x0300, 0x036F, 0}, {0x1100, 0x115F, 2}, {0x200B, 0x200F, 0}, {0x202A, 0x202E, 0},
        {0x2060, 0x206F, 0}, {0x2E80, 0x303E, 2}, {0x3041, 0xA4CF, 2}, {0xAC00, 0xD7A3, 2},
        {0xF900, 0xFAFF, 2}, {0xFE00, 0xFE0F, 0}, {0xFE30, 0xFE6F, 2}, {0xFEFF, 0xFEFF, 0},
        {0xFF01, 0xFF60, 2}, {0xFFE0, 0xFFE6, 2},
    };
    for (size_t i = 0; i < PLC_COUNT(ranges) && character >= ranges[i].first; i++) {
        if (character <= ranges[i].last)
            return ranges[i].cells;
    }
    return 1;
}
