/* Retentive values: all of them in one record, in a journal of their own to keep its wear apart. */
#ifndef PLC_ENGINE_RETAIN_H
#define PLC_ENGINE_RETAIN_H

#include "target_runtime/engine/engine.h"

/* Writes nothing if nothing has changed. */
enum plc_status plc_retention_save(struct plc_engine *engine);
void plc_retention_restore(struct plc_engine *engine);

/*
 * These erase ahead, so that a save never has to: a sector at most, once a scan; and all that it
 * takes, at power-up.
 */
void plc_retention_prepare(struct plc_engine *engine);
void plc_retention_prepare_all(struct plc_engine *engine);

/*
 * Saves the values of a program whose activation is not stored yet. Until it is, those of the
 * previous program go on counting. The next scan saves them again, for good.
 */
enum plc_status plc_retention_hand_over(struct plc_engine *engine);

#endif
