/* The file that ties plcterm-device's terminals to GPIO lines. plcterm-device(1) describes it. */
#ifndef CODEC_CONFIG_PIN_MAP_H
#define CODEC_CONFIG_PIN_MAP_H

#include "codec/config/config_file.h"
#include "target_runtime/ports/linux/gpio.h"

struct pin_map {
    struct document document; /* holds the plans' strings */
    struct plc_pin_plan *plans;
    size_t count;
};

/* The caller frees `map` either way. */
bool pin_map_read(struct pin_map *map, const char *path, struct error *error);
void pin_map_free(struct pin_map *map);

#endif
