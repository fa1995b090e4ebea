#include "target_runtime/engine/settings.h"

#include <string.h>

#include "target_runtime/base/arithmetic.h"
#include "target_runtime/base/value.h"

struct part {
    uint8_t offset, size;
};

#define PART(member)                                                                               \
    {                                                                                              \
        offsetof(struct plc_settings, member), sizeof((struct plc_settings *)0)->member            \
    }

static const struct part parts[PLC_SETTING_END] = {
    [PLC_SETTING_DISPLAY] = PART(display),
    [PLC_SETTING_PASSWORD] = PART(password),
    [PLC_SETTING_UNIT] = PART(unit),
    [PLC_SETTING_CALIBRATION] = PART(calibrations),
    [PLC_SETTING_FIRST_LINE] = PART(lines[0]),
    PART(lines[1]),
    PART(lines[2]),
    PART(lines[3]),
};

static struct plc_record_id id_of(unsigned key)
{
    return (struct plc_record_id){.kind = PLC_RECORD_SETTING, .key = (uint16_t)key};
}

void plc_settings_load(struct plc_settings *settings, const struct plc_journal *journal)
{
    for (unsigned key = PLC_SETTING_DISPLAY; key < PLC_SETTING_END; key++) {
        struct plc_record record;
        if (plc_journal_find(journal, id_of(key), &record))
            memcpy((uint8_t *)settings + parts[key].offset, record.data.at,
                   record.data.left < parts[key].size ? record.data.left : parts[key].size);
    }
}

enum plc_status plc_settings_keep(struct plc_settings *settings, struct plc_journal *journal,
                                  unsigned key, const struct plc_settings *changed)
{
    const uint8_t *bytes = (const uint8_t *)changed + parts[key].offset;
    const enum plc_status status = plc_journal_put(journal, id_of(key), bytes, parts[key].size);
    if (status == PLC_OK)
        memcpy((uint8_t *)settings + parts[key].offset, bytes, parts[key].size);
    return status;
}

void plc_calibrate(const struct plc_settings *settings, int16_t *words, unsigned count)
{
    for (unsigned i = 0; i < count && i < PLC_CALIBRATED_INPUTS; i++) {
        const int16_t *errors = settings->calibrations[i].errors;
        const int32_t span = PLC_FULL_SCALE + errors[1] - errors[0];
        if (plc_is_calibrated(&settings->calibrations[i]) && span > 0)
            words[i] = (int16_t)plc_clamp(
                plc_divide_nearest((int64_t)(words[i] - errors[0]) * PLC_FULL_SCALE, span), 0,
                PLC_FULL_SCALE);
    }
}
