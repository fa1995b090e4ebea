/* Reading, writing and forcing one signal. The device's program must have been read. */
#ifndef PROTOCOL_DEVICE_VALUES_H
#define PROTOCOL_DEVICE_VALUES_H

#include "protocol/device/device.h"

bool device_read_value(struct device *device, const struct signal *signal, struct value *value,
                       struct error *error);

/* Puts an indexed device, such as D0[D10], where its index points now. */
bool device_resolve_index(struct device *device, struct signal *target, struct error *error);

/* What the device would answer. Asking first keeps a list from being left half written. */
bool device_can_write(struct device *device, const struct signal *target, struct error *error);
/* For a terminal or a flag. */
bool device_can_force(struct device *device, const struct signal *target, struct error *error);

/* PLC_SERVICE_WRITE, PLC_SERVICE_FORCE or PLC_SERVICE_UNFORCE, to each word or bit that it has. */
bool device_send_value(struct device *device, uint8_t service, const struct signal *terminal,
                       int64_t value, struct error *error);

#endif
