/* What each command does, by the file that holds it. commands.c has the table. */
#ifndef TUI_COMMANDS_HANDLERS_H
#define TUI_COMMANDS_HANDLERS_H

#include "protocol/services/clock.h"
#include "tui/session/call.h"

/* offline.c */
bool run_check(struct call *call);
void put_findings(json_t *object, const struct findings *findings);
bool run_blocks(struct call *call);
bool run_ports(struct call *call);

/* import.c */
bool run_import(struct call *call);

/* discover.c */
bool run_discover(struct call *call);

/* patch.c */
bool run_patch(struct call *call);

/* programs.c */
#define UNIT_MARK "{unit}" /* in a file's name, so that each of a fleet has its own */
bool run_upload(struct call *call);
bool run_download(struct call *call);
bool run_diff(struct call *call);
bool run_rollback(struct call *call);
/* A file that exists needs --force. `content` says what would replace it. */
bool may_write(const struct call *call, const char *path, const char *content);
/* To standard output, or with --json into the result. */
void print_source(const struct call *call, const struct source *source);

/* online.c: for a device that holds a program */
bool upload_online(struct call *call, const struct program *program, const struct image *image,
                   const struct identity *identity);

/* settings.c */
bool run_config(struct call *call);

/* password.c */
bool run_password(struct call *call);

/* events.c */
bool run_events(struct call *call);

/* show.c */
bool run_show(struct call *call);

/* state.c */
bool run_info(struct call *call);
bool run_run(struct call *call);
bool run_stop(struct call *call);

/* reading.c */
bool run_get(struct call *call);
bool fetch_value(struct call *call, const struct signal *signal, struct value *value);

/* expect.c */
bool run_expect(struct call *call);

/* watch.c */
bool run_watch(struct call *call);

/* why.c */
bool run_why(struct call *call);

/* writing.c */
bool run_set(struct call *call);
bool run_toggle(struct call *call);
bool run_force(struct call *call);
bool run_unforce(struct call *call);

/* keypad.c */
bool run_key(struct call *call);
bool run_screen(struct call *call);

/* clock.c */
bool run_clock(struct call *call);
void put_clock(json_t *object, const struct device_clock *clock);
/* Only if the program has a use for it. */
void warn_of_unset_clock(const struct call *call);

/* log.c */
bool run_log(struct call *call);
bool run_clear_log(struct call *call);

/* pulses.c */
bool run_pulses(struct call *call);

/* timing.c */
bool run_wait(struct call *call);
bool run_step(struct call *call);
bool run_power_cycle(struct call *call);
/* False if the user cut the wait short. */
bool pass_time(struct call *call, uint64_t us);

#endif
