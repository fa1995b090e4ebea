/* Values as the panel spells them, and back. */
#ifndef PLC_PANEL_FIGURES_H
#define PLC_PANEL_FIGURES_H

#include "target_runtime/blocks/block.h"

/* Long enough for "-2147483.648". */
struct plc_figure {
    char text[14];
};

/* With zeros in front up to `digits` digits, of which `decimals` follow the point. */
struct plc_figure plc_number_figure(int64_t value, unsigned digits, unsigned decimals);

/* "12:40s", "06:00m" or "04:10h": in `base`, or the next one in which the time fits. */
struct plc_figure plc_time_figure(uint32_t ms, uint8_t base);

/* A field of the block whose data is at `data`, as short as it goes: for a message. */
struct plc_figure plc_field_figure(const struct plc_field *field, const uint8_t *data);

/* The same with every digit and the sign that its range needs: for editing. */
struct plc_figure plc_field_form(const struct plc_field *field, const uint8_t *data);

/* Whether up and down change this character of a form. */
bool plc_form_has_wheel(const struct plc_field *field, const struct plc_figure *form,
                        unsigned position);
void plc_form_turn(const struct plc_field *field, struct plc_figure *form, unsigned position,
                   bool up);

/* False if the form holds no value that the field allows. */
bool plc_form_read(const struct plc_field *field, const struct plc_figure *form, int64_t *value,
                   uint8_t *base);

#endif
