#include "codec/image/device_program.h"

#include "codec/image/container.h"
#include "codec/image/settings.h"
#include "model/support/memory.h"

const char *status_text(unsigned status)
{
#define STATUS_TEXT(name, number, text) [number] = (text),
    static const char *const texts[] = {PLC_STATUSES(STATUS_TEXT)};
    return status < PLC_COUNT(texts) && texts[status]
               ? texts[status]
               : "the device gave a reason that this plcterm does not know; update plcterm";
}

static bool patch_edits_in(struct unpacked *unpacked, const struct text *spelled, size_t count,
                           struct error *error)
{
    if (count == 0) {
        unpacked->current = unpacked->original;
        return true;
    }
    struct edit *edits = allocate(count, sizeof *edits);
    size_t decoded = 0;
    while (decoded < count &&
           edit_decode(&unpacked->original->program,
                       plc_reader_of(text_bytes(&spelled[decoded]), spelled[decoded].size),
                       &edits[decoded]))
        decoded++;
    if (decoded == count)
        unpacked->current = source_edited(unpacked->original, edits, count);
    for (size_t i = 0; i < decoded; i++)
        free(edits[i].text);
    free(edits);
    return decoded == count ||
           FAIL(error, ERROR_REFUSED,
                "the device holds a change that this plcterm cannot read; update plcterm");
}

static bool take_apart(struct unpacked *unpacked, const struct text *edits, size_t edit_count,
                       struct error *error)
{
    struct image *image = &unpacked->image;
    const enum plc_status status = plc_image_open(&image->view, text_bytes(&image->bytes),
                                                  (uint32_t)image->bytes.size, PLC_MEMORY_MAX);
    if (status != PLC_OK)
        return REFUSE(error, status);
    struct text bytes;
    if (!container_source(&image->view, &bytes, error))
        return false;
    unpacked->original = source_of(bytes);
    if (!patch_edits_in(unpacked, edits, edit_count, error))
        return false;
    unpacked->symbols = symbols_for(program_of(unpacked));
    unpacked->is_understood = source_is_sound(unpacked->original) &&
                              source_is_sound(unpacked->current) &&
                              symbols_read(&unpacked->symbols, &image->view);
    return true;
}

struct unpacked *unpack(const struct text *image, const struct text *edits, size_t edit_count,
                        struct error *error)
{
    struct unpacked *unpacked = allocate(1, sizeof *unpacked);
    atomic_init(&unpacked->holders, 1);
    text_add(&unpacked->image.bytes, image->data, image->size);
    if (take_apart(unpacked, edits, edit_count, error))
        return unpacked;
    unpacked_release(unpacked);
    return NULL;
}

struct unpacked *unpacked_of_map(const struct device_map *map)
{
    static const struct model bare;
    struct unpacked *unpacked = allocate(1, sizeof *unpacked);
    atomic_init(&unpacked->holders, 1);
    unpacked->original = unpacked->current = allocate(1, sizeof *unpacked->current);
    unpacked->current->program = (struct program){.title = copy_string(map->name.text),
                                                  .dialect = DEFAULT_DIALECT,
                                                  .model = &bare,
                                                  .map = map};
    unpacked->symbols = symbols_for(program_of(unpacked));
    unpacked->is_understood = true;
    return unpacked;
}

struct unpacked *unpacked_hold(struct unpacked *unpacked)
{
    if (unpacked)
        atomic_fetch_add(&unpacked->holders, 1);
    return unpacked;
}

void unpacked_release(struct unpacked *unpacked)
{
    if (!unpacked || atomic_fetch_sub(&unpacked->holders, 1) > 1)
        return;
    symbols_free(&unpacked->symbols);
    if (unpacked->current != unpacked->original)
        source_free(unpacked->current);
    source_free(unpacked->original);
    text_free(&unpacked->image.bytes);
    free(unpacked);
}
