/* Set Param: browse the blocks with up and down, and edit a sheet of values digit by digit. */
#include "target_runtime/engine/edits.h"
#include "target_runtime/panel/pages.h"

#define FORM_SIZE (sizeof((struct plc_figure *)0)->text)

static void open_browser(struct plc_panel *panel);

/* The fields of a block that have a label, PLC_FORM_ROWS at a time. */
struct sheet {
    struct plc_block block;
    unsigned row_count;
    uint8_t fields[PLC_FORM_ROWS];
};

static bool has_form(const struct plc_field *field)
{
    return field->label && (field->format <= PLC_HUNDREDTHS || field->format == PLC_TIME ||
                            field->format == PLC_CHOICE);
}

static unsigned sheets_of(const struct plc_block *block)
{
    unsigned labelled = 0;
    for (unsigned i = 0; i < block->type->field_count; i++)
        labelled += has_form(&block->type->fields[i]) ? 1 : 0;
    return block->flags & PLC_BLOCK_PROTECTED ? 0 : (labelled + PLC_FORM_ROWS - 1) / PLC_FORM_ROWS;
}

static bool find_sheet(const struct plc_panel *panel, struct sheet *sheet)
{
    if (panel->param.block == PLC_NO_BLOCK ||
        !plc_find_block(&panel->engine->image, panel->param.block, &sheet->block))
        return false;
    const struct plc_block_type *type = sheet->block.type;
    unsigned labelled = 0;
    sheet->row_count = 0;
    for (uint8_t i = 0; i < type->field_count; i++) {
        if (has_form(&type->fields[i]) && labelled++ / PLC_FORM_ROWS == panel->param.sheet)
            sheet->fields[sheet->row_count++] = i;
    }
    return sheet->row_count > 0;
}

static const struct plc_field *field_in(const struct sheet *sheet, unsigned row)
{
    return &sheet->block.type->fields[sheet->fields[row]];
}

static bool is_editable(const struct sheet *sheet, unsigned row)
{
    return plc_is_editable(field_in(sheet, row)) &&
           !plc_setting_of(&sheet->block, sheet->fields[row]).follows;
}

static struct plc_figure live_form(const struct plc_panel *panel, const struct sheet *sheet,
                                   unsigned row)
{
    return plc_field_form(field_in(sheet, row), panel->engine->memory + sheet->block.data);
}

/* Goes to the next block with something to show, in order of number and round at the ends. */
static void go_to_block(struct plc_panel *panel, bool forward)
{
    if (!plc_has_program(panel->engine))
        return;
    const uint16_t from = panel->param.block;
    uint32_t nearest = UINT32_MAX;
    for (struct plc_walk walk = plc_walk_of(&panel->engine->image); plc_walk_next(&walk);) {
        const uint16_t number = walk.block.number;
        const uint16_t distance = (uint16_t)((forward ? number - from : from - number) - 1);
        const unsigned sheets = sheets_of(&walk.block);
        if (sheets > 0 && distance < nearest) {
            nearest = distance;
            panel->param.block = number;
            panel->param.sheet = (uint8_t)(forward ? 0 : sheets - 1);
        }
    }
}

static void draw_sheet(const struct plc_panel *panel, struct plc_grid *grid, bool editing)
{
    struct sheet sheet;
    if (!find_sheet(panel, &sheet)) {
        plc_grid_row(grid, 0, "No Param");
        plc_grid_row(grid, 1, "Press ESC");
        return;
    }
    struct plc_pen pen = plc_grid_row(grid, 0, "B");
    struct plc_figure figure = plc_number_figure(sheet.block.number, 1, 0);
    plc_pen_text(&pen, figure.text);
    if (sheets_of(&sheet.block) > 1) {
        pen.column = PLC_COLUMNS - 1;
        plc_pen_put(&pen, '1' + (uint32_t)panel->param.sheet);
    }

    for (unsigned row = 0; row < sheet.row_count; row++) {
        pen = plc_grid_row(grid, row + 1, field_in(&sheet, row)->label);
        plc_pen_put(&pen, '=');
        if (editing && row == panel->param.row) {
            grid->has_cursor = true;
            grid->cursor_row = (uint8_t)(row + 1);
            grid->cursor_column = (uint8_t)(pen.column + panel->param.position);
        }
        figure = editing && is_editable(&sheet, row) ? panel->param.forms[row]
                                                     : live_form(panel, &sheet, row);
        plc_pen_text(&pen, figure.text);
    }
}

static bool has_wheel(const struct plc_panel *panel, const struct sheet *sheet, unsigned place)
{
    const unsigned row = place / FORM_SIZE;
    return plc_form_has_wheel(field_in(sheet, row), &panel->param.forms[row], place % FORM_SIZE) &&
           is_editable(sheet, row);
}

/* Moves the cursor to the next character that can change, through all rows and round again. */
static bool move_cursor(struct plc_panel *panel, const struct sheet *sheet, bool right)
{
    const unsigned places = sheet->row_count * (unsigned)FORM_SIZE;
    unsigned place = panel->param.row * (unsigned)FORM_SIZE + panel->param.position;
    for (unsigned tried = 0; tried < places; tried++) {
        place = (place + (right ? 1 : places - 1)) % places;
        if (has_wheel(panel, sheet, place)) {
            panel->param.row = (uint8_t)(place / FORM_SIZE);
            panel->param.position = (uint8_t)(place % FORM_SIZE);
            return true;
        }
    }
    return false;
}

/* Only rows that were turned are written: a form may show less than the value holds. */
static enum plc_status confirm(struct plc_panel *panel, const struct sheet *sheet)
{
    struct plc_setting settings[PLC_FORM_ROWS];
    unsigned count = 0;
    for (unsigned row = 0; row < sheet->row_count; row++) {
        if (!(panel->param.turned_rows & 1U << row))
            continue;
        struct plc_setting *setting = &settings[count++];
        *setting = (struct plc_setting){.field = sheet->fields[row]};
        if (!plc_form_read(field_in(sheet, row), &panel->param.forms[row], &setting->value,
                           &setting->base))
            return PLC_OUT_OF_RANGE;
    }

    enum plc_status status = PLC_OK;
    for (unsigned i = 0; i < count && status == PLC_OK; i++) {
        uint8_t change[8];
        struct plc_writer writer = plc_writer_of(change, sizeof change);
        plc_write_setting(&writer, sheet->block.type, &settings[i]);
        status = plc_edit(panel->engine, sheet->block.number, plc_reader_of(change, writer.size));
    }
    return status;
}

static void draw_editor(struct plc_panel *panel, struct plc_grid *grid)
{
    draw_sheet(panel, grid, true);
}

static void press_in_editor(struct plc_panel *panel, struct plc_press press)
{
    struct sheet sheet;
    const unsigned row = panel->param.row;
    if (press.keys == PLC_KEY_ESC || !find_sheet(panel, &sheet)) {
        open_browser(panel);
    } else if (press.keys == PLC_KEY_LEFT || press.keys == PLC_KEY_RIGHT) {
        move_cursor(panel, &sheet, press.keys == PLC_KEY_RIGHT);
    } else if (press.keys == PLC_KEY_UP || press.keys == PLC_KEY_DOWN) {
        plc_form_turn(field_in(&sheet, row), &panel->param.forms[row], panel->param.position,
                      press.keys == PLC_KEY_UP);
        panel->param.turned_rows |= (uint8_t)(1U << row);
    } else if (press.keys == PLC_KEY_OK) {
        panel->notice = plc_notice_of(confirm(panel, &sheet));
        if (!panel->notice)
            open_browser(panel);
    }
}

static void open_editor(struct plc_panel *panel, const struct sheet *sheet)
{
    static const struct plc_page page = {draw_editor, press_in_editor};
    for (unsigned row = 0; row < sheet->row_count; row++)
        panel->param.forms[row] = live_form(panel, sheet, row);
    panel->param.turned_rows = 0;
    /* From the very last place, the next one is the first. */
    panel->param.row = (uint8_t)(sheet->row_count - 1);
    panel->param.position = FORM_SIZE - 1;
    if (move_cursor(panel, sheet, true))
        panel->page = &page;
    else
        panel->notice = "Set by program";
}

static void draw_browser(struct plc_panel *panel, struct plc_grid *grid)
{
    draw_sheet(panel, grid, false);
}

static void browse(struct plc_panel *panel, const struct sheet *sheet, bool forward)
{
    if (forward && panel->param.sheet + 1U < sheets_of(&sheet->block))
        panel->param.sheet++;
    else if (!forward && panel->param.sheet > 0)
        panel->param.sheet--;
    else
        go_to_block(panel, forward);
}

static void press_in_browser(struct plc_panel *panel, struct plc_press press)
{
    struct sheet sheet;
    if (press.keys == PLC_KEY_ESC)
        plc_open_function_page(panel);
    else if (!find_sheet(panel, &sheet))
        return;
    else if (press.keys == PLC_KEY_OK)
        open_editor(panel, &sheet);
    else if (press.keys == PLC_KEY_UP || press.keys == PLC_KEY_DOWN)
        browse(panel, &sheet, press.keys == PLC_KEY_DOWN);
}

static void open_browser(struct plc_panel *panel)
{
    static const struct plc_page page = {draw_browser, press_in_browser};
    panel->page = &page;
}

void plc_open_set_param(struct plc_panel *panel)
{
    panel->param.block = PLC_NO_BLOCK;
    go_to_block(panel, true);
    open_browser(panel);
}
