#include "tui/app/start.h"

#include <glob.h>

#include "model/support/memory.h"
#include "protocol/links/ports.h"
#include "tui/terminal/paragraphs.h"

enum {
    LIST_TOP = 4,
    FOOT_ROWS = 8
};

enum kind {
    KIND_PORT,
    KIND_PROFILE,
    KIND_SIMULATOR
};

struct choice {
    enum kind kind;
    char *path; /* NULL for an empty simulator */
    char *note;
};

struct menu {
    struct choice *choices;
    size_t count, port_count, selected;
    struct text problem;
};

static void add_programs(struct menu *menu, const char *pattern)
{
    glob_t files;
    if (glob(pattern, GLOB_BRACE, NULL, &files) != 0)
        return;
    for (size_t i = 0; i < files.gl_pathc; i++)
        APPEND(menu->choices, menu->count,
               (struct choice){KIND_SIMULATOR, copy_string(files.gl_pathv[i]),
                               copy_string(files.gl_pathv[i])});
    globfree(&files);
}

static void clear(struct menu *menu)
{
    for (size_t i = 0; i < menu->count; i++) {
        free(menu->choices[i].path);
        free(menu->choices[i].note);
    }
    free(menu->choices);
    text_free(&menu->problem);
    *menu = (struct menu){0};
}

static void add_profiles(struct menu *menu, struct config *config)
{
    struct error error;
    if (!config_read(config, &error)) {
        text_print(&menu->problem, "%s", error.message);
        return;
    }
    for (size_t i = 0; i < config->document.section_count; i++) {
        const char *name = profile_name(&config->document.sections[i]);
        if (name)
            APPEND(menu->choices, menu->count,
                   (struct choice){KIND_PROFILE, copy_string(name), printable_copy(name)});
    }
}

static void fill(struct menu *menu, struct session *session)
{
    struct ports ports = ports_list();
    for (size_t i = 0; i < ports.count; i++)
        APPEND(menu->choices, menu->count,
               (struct choice){KIND_PORT, copy_string(ports.items[i].path),
                               copy_string(ports.items[i].description)});
    menu->port_count = ports.count;
    ports_free(&ports);
    /* The options may point into the config file, which must then stay as it is. */
    if (!session->options.profile)
        add_profiles(menu, &session->config);
    add_programs(menu, "*.ini");
    add_programs(menu, "*.{lsc,lld,mnp,xdp,xcp}");
    add_programs(menu, "examples/*.ini");
    APPEND(
        menu->choices, menu->count,
        (struct choice){KIND_SIMULATOR, NULL, copy_string("empty, for a program to be uploaded")});
}

static void draw(const struct menu *menu, const struct options *options)
{
    const int height =
        terminal_rows() > LIST_TOP + FOOT_ROWS ? terminal_rows() - LIST_TOP - FOOT_ROWS : 1;
    const size_t first = menu->selected >= (size_t)height ? menu->selected + 1 - (size_t)height : 0;
    terminal_begin();
    paragraphs_draw("plcterm", STYLE_STRONG, 0, 1, 0);
    paragraphs_draw(
        menu->port_count > 0
            ? word_of("Choose a port (%u 8%c%u, unit %u), or the simulator:", options->line.baud,
                      options->line.parity, options->line.stop_bits, options->unit)
                  .text
            : "No serial ports were found. Plug one in and press s, or choose the simulator:",
        STYLE_PLAIN, 2, 1, 0);
    for (size_t i = first; i < menu->count && i < first + (size_t)height; i++) {
        const struct choice *choice = &menu->choices[i];
        const enum style style = i == menu->selected ? STYLE_SELECTED : STYLE_PLAIN;
        struct pen pen = pen_at(LIST_TOP + (int)(i - first), 1);
        pen_text(&pen, STYLE_STRONG, i == menu->selected ? "▶ " : "  ");
        const char *title = choice->kind == KIND_PROFILE ? "Profile" : "Simulator";
        pen_print(&pen, style, "%-14s  %s", choice->kind == KIND_PORT ? choice->path : title,
                  choice->note);
    }
    paragraphs_draw(text_string(&menu->problem), STYLE_ALARM, LIST_TOP + height + 1, FOOT_ROWS - 2,
                    0);
    paragraphs_draw("Up/Down Select   Enter Open   s Search again   q Quit", STYLE_PLAIN,
                    terminal_rows() - 1, 1, 0);
    terminal_show();
}

static void note_output(void *context, enum channel channel, const struct text *text)
{
    text_print(&((struct menu *)context)->problem, "%s", text_string(text));
}

static bool connect_to(const struct choice *choice, struct session *session, struct error *error)
{
    struct options *options = &session->options;
    if (choice->kind == KIND_SIMULATOR)
        return session_load_map(session, error) && session_simulate(session, choice->path, error);
    if (choice->kind == KIND_PORT)
        options->port = choice->path;
    else if (!profile_apply(&session->config, choice->path, options, error))
        return false;
    return session_load_map(session, error) && options_suit_route(options, error) &&
           session_connect(session, error);
}

static bool open_choice(struct menu *menu, struct session *session, struct text *file)
{
    const struct choice *choice = &menu->choices[menu->selected];
    const struct console console = session->console;
    struct error error;
    session->console = (struct console){.observer = {.context = menu}, .write = note_output};
    const struct options before = session->options;
    const bool opened = connect_to(choice, session, &error);
    if (!opened)
        session->options = before;
    session->options.port = NULL;
    session->console = console;
    if (!opened)
        text_print(&menu->problem, "%s", error.message);
    else if (choice->kind == KIND_SIMULATOR && choice->path)
        text_print(file, "%s", choice->path);
    return opened;
}

bool choose_device(struct session *session, struct text *file)
{
    struct menu menu = {0};
    fill(&menu, session);
    for (uint32_t key = PRESS_NONE; key != 'q' && key != CONTROL('C') && key != PRESS_HANGUP;
         key = terminal_key()) {
        if (key != PRESS_NONE)
            text_free(&menu.problem);
        if ((key == PRESS_UP || key == 'k') && menu.selected > 0)
            menu.selected--;
        if ((key == PRESS_DOWN || key == 'j') && menu.selected + 1 < menu.count)
            menu.selected++;
        if (key == 's') {
            clear(&menu);
            fill(&menu, session);
        }
        if (key == PRESS_ENTER && open_choice(&menu, session, file))
            break;
        if (key == PRESS_NONE) {
            draw(&menu, &session->options);
            terminal_wait(-1, -1);
        }
    }
    clear(&menu);
    return session->device != NULL;
}
