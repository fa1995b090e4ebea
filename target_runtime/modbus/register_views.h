/* Register views, which a master reaches beside the terminals: the run state, the clock, and
 * blocks' values. */
#ifndef PLC_MODBUS_REGISTER_VIEWS_H
#define PLC_MODBUS_REGISTER_VIEWS_H

#include "target_runtime/modbus/map.h"

/* The trait whose view holds all of `span`, or NULL. */
const struct plc_trait *plc_register_view_of(const struct plc_image *image, struct plc_span span);

/* A request reaches one item, since each takes a search for its block. Latches read together. */
enum plc_exception plc_register_view_read(const struct plc_engine *engine,
                                          const struct plc_trait *view, struct plc_span span,
                                          struct plc_writer *data);
enum plc_exception plc_register_view_write(struct plc_engine *engine, const struct plc_trait *view,
                                           struct plc_span span, const uint8_t *data);

#endif
