/* A block's fields as forms, and back. A field with several parts takes a row for each. */
#ifndef PLC_PANEL_FORMS_H
#define PLC_PANEL_FORMS_H

#include "target_runtime/blocks/compounds.h"
#include "target_runtime/engine/engine.h"
#include "target_runtime/panel/editor.h"

struct plc_row {
    uint8_t field, part;
};

/* How many rows Set Param gives the field. A scheduler shows one unused entry. */
unsigned plc_rows_of(const struct plc_block_type *type, unsigned field, const uint8_t *data);
struct plc_value_text plc_row_label(const struct plc_field *field, unsigned part);

/* With every digit, and the sign, that its range needs. */
struct plc_form plc_field_form(const struct plc_field *field, unsigned part, const uint8_t *data,
                               unsigned decimals);

/* A scheduler entry's second row is a date or weekdays, as its first row says. */
void plc_fit_entry_forms(struct plc_editor *editor, const struct plc_entry *stored);

/* False if the form holds no number that the field allows. */
bool plc_read_number_form(const struct plc_form *form, const struct plc_field *field,
                          struct plc_setting *setting);
/* Each is false if there is no such date or time. */
bool plc_read_date_form(const struct plc_form *form, struct plc_date *date);
bool plc_read_clock_form(const struct plc_form *form, struct plc_time_of_day *time);

/*
 * Writes the fields of those `rows` that were turned, since a form may show less than its value
 * holds. If one is out of range, it writes none.
 */
enum plc_status plc_save_forms(struct plc_engine *engine, const struct plc_block *block,
                               const struct plc_editor *editor, const struct plc_row *rows);

#endif
