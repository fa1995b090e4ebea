#include "codec/import/logo/cams.h"

#include <string.h>

#include "codec/import/logo/parameters.h"
#include "model/program/block_types.h"

#define CAM_COUNT 3U
#define ROWS_OF_A_CAM 3U
#define MS_PER_MINUTE 60000

/* The editor draws a letter or a dash for each day from Monday on, or one of these. */
static struct word letters_for(const char *drawn)
{
    static const char *const abbreviations[][2] = {
        {"Mo", "M------"},     {"Tu", "-T-----"},     {"We", "--W----"},     {"Th", "---T---"},
        {"Fr", "----F--"},     {"Sa", "-----S-"},     {"Su", "------S"},     {"Mo..Fr", "MTWTF--"},
        {"Mo..Sa", "MTWTFS-"}, {"Mo..Su", "MTWTFSS"}, {"Sa..So", "-----SS"},
    };
    for (size_t i = 0; i < PLC_COUNT(abbreviations); i++) {
        if (same_name(drawn, abbreviations[i][0]))
            return word_of("%s", abbreviations[i][1]);
    }
    struct word letters = word_of("%s", drawn);
    for (unsigned day = 0; strlen(drawn) == 7 && day < 7; day++) /* in any language */
        letters.text[day] = (char)(drawn[day] == '-' ? '-' : "MTWTFSS"[day]);
    return letters;
}

static struct word letters_of(uint8_t days)
{
    struct word letters = {""};
    for (unsigned day = 0; day < 7; day++)
        letters.text[day] = (char)(days >> (day + 1) % 7 & 1 ? "MTWTFSS"[day] : '-');
    return letters;
}

/* `name` is On or Off. False if it is no time of day. */
static bool read_point(const struct java_object *cam, const char *name, struct plc_cam_point *point)
{
    const struct java_object *time = java_object_at(cam, word_of("f%sTime", name).text);
    const int32_t minutes = java_integer(time, "fTime", 0) / MS_PER_MINUTE;
    *point = (struct plc_cam_point){0};
    if (!time || java_flag(time, "fInactive") ||
        java_flag(cam, word_of("f%sTimeInactive", name).text))
        return true;
    *point = (struct plc_cam_point){true, (uint8_t)(minutes / 60), (uint8_t)(minutes % 60)};
    return minutes >= 0 && minutes < 24 * 60;
}

static struct word point_as_drawn(struct plc_cam_point point)
{
    return point.is_set ? word_of("%02u:%02uh", point.hour, point.minute) : word_of("--:--");
}

static void translate_cam(struct element *element, const struct java_object *stored, unsigned index,
                          const struct caption *caption)
{
    const struct word key = word_of("cam%u", index + 1);
    const struct java_object *mode = java_item(java_list_at(stored, "fAvailableModes"),
                                               (size_t)java_integer(stored, "fCurrentMode", 0));
    const int32_t days = java_integer(mode, "fLogoMode", -1);
    struct plc_cam cam = {.days = (uint8_t)days};
    if (!read_point(stored, "On", &cam.on) || !read_point(stored, "Off", &cam.off) ||
        ((cam.on.is_set || cam.off.is_set) && (days < 0 || days > (int32_t)PLC_EVERY_DAY))) {
        add_remark(&element->lines, LINE_UNTRANSLATED,
                   "the days or times of %s are stored in a way that plcterm does not know",
                   key.text);
        return;
    }
    const char *drawn[ROWS_OF_A_CAM];
    for (unsigned row = 0; row < ROWS_OF_A_CAM; row++)
        drawn[row] = caption_value(caption, word_of("%u", ROWS_OF_A_CAM * index + row + 1).text);
    check_drawn(&element->lines, key.text, point_as_drawn(cam.on).text, drawn[1]);
    check_drawn(&element->lines, key.text, point_as_drawn(cam.off).text, drawn[2]);
    const bool is_timed = cam.on.is_set || cam.off.is_set;
    if (is_timed)
        check_drawn(&element->lines, key.text, letters_of(cam.days).text,
                    letters_for(drawn[0]).text);

    struct value value = {0};
    memcpy(value.bytes, &cam, sizeof cam);
    const struct plc_field *field =
        &plc_weekly_timer.fields[field_named(&plc_weekly_timer, key.text)];
    if (is_timed && cam.days != 0)
        add_line(&element->lines, LINE_FIXED, key.text, value_text(field, value).text);
}

void translate_cams(struct drawing *drawing, struct element *element, const struct caption *caption)
{
    const struct java_list connectors = java_list_at(element->block, "fInConnectors");
    unsigned count = 0;
    for (size_t i = 0; i < connectors.count && count < CAM_COUNT; i++) {
        const struct java_object *cam = java_object_at(java_item(connectors, i), "fParameter");
        if (cam)
            translate_cam(element, cam, count++, caption);
    }
    const bool pulses = java_flag(element->block, "fClockParameter.fPulse");
    check_drawn(&element->lines, "pulse", pulses ? "Y" : "N", caption_value(caption, "Pulse"));
    add_setting(element, "pulse", pulses, pulses ? "yes" : "no");
}
