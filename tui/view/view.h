/* What a screen is, and what it can see and do. The main loop knows no screen's insides. */
#ifndef TUI_VIEW_VIEW_H
#define TUI_VIEW_VIEW_H

#include "model/program/signal.h"
#include "tui/editor/draft.h"
#include "tui/screens/trend_history.h"
#include "tui/view/dialog.h"
#include "tui/view/picker.h"
#include "tui/view/worker.h"

struct view;

/* Help, the bars and the manual all read these. */
struct binding {
    uint32_t keys[4];
    const char *spelling;
    const char *label; /* on a bar; NULL to leave it off */
    const char *help;
    bool writes; /* so --readonly takes it off the bars */
    void (*act)(struct view *view, uint32_t key);
};

struct bindings {
    const struct binding *items;
    size_t count;
};

#define BINDINGS(array)                                                                            \
    {                                                                                              \
        (array), PLC_COUNT(array)                                                                  \
    }

/* Rows of the terminal. */
struct pane {
    int top, height;
};

struct screen {
    char digit; /* stays, whichever screens come between */
    const char *title;
    void (*draw)(struct view *view, struct pane pane);
    struct bindings bindings;
    /* Only for a list: gathers its rows. */
    void (*collect)(const struct view *view, struct signals *rows);
};

extern const struct screen panel_screen, monitor_screen, program_screen, parameters_screen,
    messages_screen, trend_screen, device_screen;
/* These stand in the Program screen's place. */
extern const struct screen editor_screen, ladder_screen, rung_editor_screen;
/* Before each frame: puts the ladder there if the program has one, and else the blocks. */
void choose_program_screen(struct view *view);
/* A binding's action: from one of those two to the other. */
void switch_language(struct view *view, uint32_t key);

struct list_position {
    size_t selected, top;
    int page;
};

/* The diagrams that have led to the one on show, which is at `depth`. */
struct trail {
    struct place {
        struct word root; /* empty for the first output */
        size_t selected;  /* among its labels */
        int top;
    } places[32];
    size_t depth;
};

struct view {
    struct worker *worker;
    const struct link *link;      /* for its name and settings only */
    const char *file;             /* or NULL */
    struct text downloaded;       /* the latest file that was asked for */
    const struct device_map *map; /* of another maker's device; or NULL */
    bool is_read_only, is_dry_run;
    const char *mode; /* "read only", "dry run", or empty */

    struct snapshot snapshot;
    struct activity activity;
    struct wish wish; /* grows as a frame is drawn */

    const struct screen *screen;
    struct list_position positions[10]; /* by the screen's digit */
    bool shows_unused;
    struct {
        struct word filter;
        bool shows_only_recorded;
        unsigned notation;
        struct sighting {
            uint32_t address;
            int64_t value;
            uint64_t changed_us; /* 0 until it has been seen to change */
        } sightings[251];        /* by address, as far as they do not collide */
    } monitor;
    struct {
        struct word lines[50];
        size_t count;       /* of all so far */
        struct state state; /* as last noted */
        bool is_down;
    } events;
    struct draft draft;
    struct trail trail;
    struct {
        size_t selected, top; /* instructions */
        bool is_hidden;       /* in favour of the blocks */
    } ladder;
    struct history history;
    struct {
        unsigned zoom;
        uint64_t paused_us; /* 0 while it runs */
        int cursor;         /* columns before that */
    } trend;
    unsigned pace;  /* of the simulator: times real time, or 0 while it is paused */
    int keypad_top; /* as last drawn, for clicks */
    struct dialog dialog;
    struct picker picker;

    bool is_quitting;
};

/* NULL while the device has none, or it has not been read. */
const struct program *view_program(const struct view *view);
/* What to say in place of a program: `if_none`, unless the device has one that is not read. */
const char *view_lack(const struct view *view, const char *if_none);
bool view_is_stale(const struct view *view);
/* True, with a word to the user, if this is another maker's device. */
bool view_refuses_foreign(struct view *view);
/* Faint if the values are stale. */
enum style view_style(const struct view *view, enum style fresh);

/* False until it has been read. Asking is what gets it read. */
bool view_value(struct view *view, const struct signal *signal, struct value *value);
struct phrase view_value_text(struct view *view, const struct signal *signal);
bool view_is_forced(const struct view *view, const struct signal *signal);

/* Runs a command. Its words end with NULL, and none of them is taken for an option. */
void view_run(struct view *view, const char *const *words);
#define RUN(view, ...) view_run(view, (const char *const[]){__VA_ARGS__, NULL})

/* Asks for a new value, and sets it. */
void view_edit(struct view *view, const struct signal *signal);
/* The same, but a virtual input is switched over at once. */
void view_toggle(struct view *view, const struct signal *signal);
/* Asks for a value, and forces it. */
void view_force(struct view *view, const struct signal *signal);

#endif
