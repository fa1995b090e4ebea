/* Standard output and standard error, as a console. */
#ifndef TUI_BATCH_STREAMS_H
#define TUI_BATCH_STREAMS_H

#include "tui/session/session.h"

struct streams {
    bool is_terminal;    /* standard error is one, so progress is a bar */
    bool bar_is_open;    /* its line has not ended */
    size_t last_quarter; /* of a transfer that was logged */
    struct word label;   /* goes before each message, to say which unit it is about */
    bool labels_results; /* and before each result */
};

struct console streams_console(struct streams *streams, const struct options *options);
void streams_end_bar(struct streams *streams);

/* Prints the error under the program's name, and returns the exit code. */
int report_error(const char *program, const struct error *error);
/* False if results were lost, as on a full disk. */
bool flush_results(struct error *error);

#endif
