/* The services about the device itself: its events, its settings and its password. */
#ifndef PLC_SERVICES_MAINTENANCE_H
#define PLC_SERVICES_MAINTENANCE_H

#include "target_runtime/plc.h"

enum plc_status plc_answer_events(struct plc *plc, struct plc_reader *body,
                                  struct plc_writer *reply);
enum plc_status plc_answer_challenge(struct plc *plc, struct plc_reader *body,
                                     struct plc_writer *reply);
enum plc_status plc_answer_setup(struct plc *plc, struct plc_reader *body,
                                 struct plc_writer *reply);

enum plc_status plc_act_set_up(struct plc *plc, struct plc_reader *body);
enum plc_status plc_act_try_line(struct plc *plc, struct plc_reader *body);
enum plc_status plc_act_keep_line(struct plc *plc, struct plc_reader *body);
enum plc_status plc_act_set_lock(struct plc *plc, struct plc_reader *body);
enum plc_status plc_act_erase(struct plc *plc, struct plc_reader *body);

#endif
