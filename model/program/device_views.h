/* Ways to look at the ladder's devices: DM0, D0.3, D0[D10], D0.long, D0.float. */
#ifndef MODEL_PROGRAM_DEVICE_VIEWS_H
#define MODEL_PROGRAM_DEVICE_VIEWS_H

#include "model/program/signal.h"
#include "model/values/notation.h"

/* Whether it is one terminal, as it lies in memory. */
static inline bool signal_is_single_terminal(const struct signal *signal)
{
    return signal->view.cast == CAST_NONE && !signal->view.is_packed && !signal->view.index_area;
}

/* Whether blocks and the panel can read it, which need it at one address. */
bool check_one_place(const struct signal *signal, struct error *error);
bool is_device(const struct signal *signal, const char *prefixes);

/* The terminals that it is made of, from `index` on. */
unsigned view_span(const struct signal *signal);
/* The words of its value; 0 for a bit. */
unsigned view_words(const struct signal *signal);
/* The same terminals as a number of so many words. */
struct signal view_of_words(struct signal signal, unsigned words, bool is_real);

/* Reads DM0. As terminal_find, it gives the area even if the number is wrong. */
bool packed_find(const struct model *model, const char *name, struct signal *signal);
/* Reads what follows the point. */
bool view_read(const char *member, struct signal *signal, struct error *error);
/* Whether all of it lies within its device. */
bool view_fits(const struct signal *signal, struct error *error);
bool view_set_index(struct signal *signal, const struct signal *index, struct error *error);
/* With the index register at `index`. False if that leaves the device. */
bool view_resolve_index(struct signal *signal, int64_t index);

static inline struct signal index_register_of(const struct signal *signal)
{
    return terminal_signal(signal->view.index_area, signal->view.index_register);
}

struct word view_text(const struct signal *signal);
const struct plc_field *view_field(const struct signal *signal);

/* Between its value and those of its terminals.  */
int64_t view_join(const struct signal *signal, const int64_t *parts);
void view_split(const struct signal *signal, int64_t value, int64_t *parts);
#define VIEW_SPAN_MAX 64U

#endif
