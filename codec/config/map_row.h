/* One section of a map file. */
#ifndef CODEC_CONFIG_MAP_ROW_H
#define CODEC_CONFIG_MAP_ROW_H

#include "codec/config/config_file.h"
#include "model/maps/map.h"

/* Only the first fault is kept, so one look at `has_failed` can follow many keys. */
struct map_reader {
    const char *path;
    const struct section *section;
    struct error *error;
    bool has_failed;
};

/* NULL if the key is left out, or after a fault. */
const char *map_text(const struct map_reader *reader, const char *key);
uint32_t map_number(struct map_reader *reader, const char *key, uint32_t min, uint32_t max,
                    uint32_t otherwise);
/* The place among `choices`, which are split by blanks. */
unsigned map_choice(struct map_reader *reader, const char *key, const char *choices,
                    unsigned otherwise);
/* Puts the key's line, or else the section's, before the message. Returns false. */
bool map_fail(struct map_reader *reader, const char *key);
bool map_check_keys(struct map_reader *reader, const char *keys);

/* The keys that [map] gives for all rows, and that a row may give for itself. */
bool map_read_inherited(struct map_reader *reader, struct map_row *row);
/* `row` starts with what it inherits. `model` may be NULL. */
bool map_read_row(struct map_reader *reader, const struct model *model, struct map_row *row);

#endif
