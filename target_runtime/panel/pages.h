/* The pages of the panel. Each draws itself, takes keys, and names the page that comes next. */
#ifndef PLC_PANEL_PAGES_H
#define PLC_PANEL_PAGES_H

#include "target_runtime/panel/panel.h"

#define PLC_NO_BLOCK UINT16_MAX

struct plc_page {
    void (*draw)(struct plc_panel *panel, struct plc_grid *grid);
    void (*press)(struct plc_panel *panel, struct plc_press press);
};

void plc_open_home(struct plc_panel *panel);
void plc_open_function_page(struct plc_panel *panel);
void plc_open_set_param(struct plc_panel *panel);

/* A few words for the display on why something failed. */
const char *plc_notice_of(enum plc_status status);

#endif
