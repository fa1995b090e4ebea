/* The keypad menus: keys go in, a grid comes out. A board and the tool show this same panel. */
#ifndef PLC_PANEL_PANEL_H
#define PLC_PANEL_PANEL_H

#include "target_runtime/engine/engine.h"
#include "target_runtime/panel/figures.h"
#include "target_runtime/panel/grid.h"

/* X(name, bit, spelling). The bits travel on the wire; the arrows are also C1 to C4. */
#define PLC_KEYS(X)                                                                                \
    X(PLC_KEY_UP, 0, "up")                                                                         \
    X(PLC_KEY_DOWN, 1, "down")                                                                     \
    X(PLC_KEY_LEFT, 2, "left")                                                                     \
    X(PLC_KEY_RIGHT, 3, "right")                                                                   \
    X(PLC_KEY_OK, 4, "ok")                                                                         \
    X(PLC_KEY_ESC, 5, "esc")                                                                       \
    X(PLC_KEY_F1, 6, "f1")                                                                         \
    X(PLC_KEY_F2, 7, "f2")                                                                         \
    X(PLC_KEY_F3, 8, "f3")                                                                         \
    X(PLC_KEY_F4, 9, "f4")

#define PLC_KEY_ENUMERATOR(name, bit, spelling) name = 1 << (bit),
enum plc_key {
    PLC_KEYS(PLC_KEY_ENUMERATOR)
};
#undef PLC_KEY_ENUMERATOR

#define PLC_ARROW_KEYS (PLC_KEY_UP | PLC_KEY_DOWN | PLC_KEY_LEFT | PLC_KEY_RIGHT)

/* One press, once it is over: a key or a chord, and how long it was held. */
struct plc_press {
    uint16_t keys;
    uint16_t hold_ms;
};

#define PLC_FORM_ROWS (PLC_ROWS - 1)

struct plc_page;

struct plc_panel {
    struct plc_engine *engine;
    const struct plc_page *page;
    uint16_t activation; /* of the program that the state below refers to */
    uint8_t item;        /* the marked line of a menu */
    const char *notice;  /* covers a row until the next key */

    struct {
        uint16_t page;         /* 0 is the active messages */
        uint16_t message;      /* the block whose message is on show, or PLC_NO_BLOCK */
        uint16_t top_message;  /* the most urgent at the last look, and */
        uint32_t top_since_ms; /* when it came */
    } home;

    struct {
        uint16_t block;
        uint8_t sheet; /* a block's fields are shown PLC_FORM_ROWS at a time */
        uint8_t row, position;
        uint8_t turned_rows; /* a bit for each row that was changed */
        struct plc_figure forms[PLC_FORM_ROWS];
    } param;
};

void plc_panel_init(struct plc_panel *panel, struct plc_engine *engine);
void plc_panel_press(struct plc_panel *panel, struct plc_press press);
void plc_panel_draw(struct plc_panel *panel, struct plc_grid *grid);

#endif
