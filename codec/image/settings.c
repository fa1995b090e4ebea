#include "codec/image/settings.h"

#include <string.h>

#include "codec/image/container.h"
#include "model/message.h"
#include "model/support/memory.h"
#include "target_runtime/image/walk.h"

static void put_live_value(struct text *bytes, const struct symbols *symbols,
                           const struct signal *signal)
{
    const struct plc_ref ref = symbols_locate(symbols, signal);
    put8(bytes, PLC_LIVE_MARK);
    put8(bytes, 4);
    if (signal->kind == SIGNAL_FIELD) {
        put8(bytes, PLC_LIVE_FIELD);
        put16(bytes, signal->block->number);
        put8(bytes, signal->index);
    } else {
        put8(bytes, signal->inverted ? PLC_LIVE_INVERTED : PLC_LIVE_MEMORY);
        put16(bytes, ref.address);
        put8(bytes, ref.type);
    }
}

static struct text compiled_line(const struct symbols *symbols, const char *text)
{
    struct text bytes = {0};
    struct message_line line;
    struct error error;
    message_line_read(symbols->program, text, &line, &error);
    for (size_t i = 0; i < line.count; i++) {
        if (line.pieces[i].live.kind == SIGNAL_OPEN)
            text_add_character(&bytes, line.pieces[i].character);
        else
            put_live_value(&bytes, symbols, &line.pieces[i].live);
    }
    message_line_free(&line);
    return bytes;
}

void put_setting(struct text *bytes, const struct symbols *symbols, const struct block *block,
                 unsigned field, const struct setting *setting)
{
    enum {
        FRAMING_MAX = 8
    };
    struct text line = compiled_line(symbols, setting->text ? setting->text : "");
    const struct plc_setting spelled = {
        .field = (uint8_t)field,
        .value = setting->value.number,
        .base = setting->value.base,
        .follows = setting->source.kind != SIGNAL_OPEN,
        .text = plc_reader_of(text_bytes(&line), line.size),
    };
    struct plc_writer writer =
        plc_writer_of(allocate(line.size + FRAMING_MAX, 1), line.size + FRAMING_MAX);
    plc_write_setting(&writer, block->type, &spelled);
    text_add(bytes, writer.data, writer.size);
    free(writer.data);
    text_free(&line);
}

struct text edit_encode(const struct symbols *symbols, const struct edit *edit)
{
    const struct setting setting = {.value = edit->value, .text = edit->text};
    struct text bytes = {0};
    put16(&bytes, edit->block);
    put_setting(&bytes, symbols, program_block(symbols->program, edit->block), edit->field,
                &setting);
    if (edit->text)
        text_print(&bytes, "%s", edit->text);
    return bytes;
}

bool edit_decode(const struct program *program, struct plc_reader bytes, struct edit *edit)
{
    const struct block *block = program_block(program, plc_read16(&bytes));
    struct plc_setting setting;
    if (!block || !block->type || !plc_read_setting(&bytes, block->type, &setting))
        return false;
    const struct plc_field *field = &block->type->fields[setting.field];
    *edit = (struct edit){block->number, setting.field, {setting.value, setting.base}, NULL};
    if (field->format != PLC_TEXT)
        return field->role == PLC_PARAMETER && plc_field_allows(field, setting.value) &&
               setting.base < PLC_BASE_COUNT;

    /* A line feed in it would write further lines into the user's file. */
    char *text = copy_span((const char *)bytes.at, bytes.left);
    if (strlen(text) == bytes.left && is_printable(text))
        edit->text = text;
    else
        free(text);
    return edit->text != NULL;
}
