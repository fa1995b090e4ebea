/* Why a signal is as it is, from the device's live values. Its program must have been read. */
#ifndef PROTOCOL_DEVICE_WHY_H
#define PROTOCOL_DEVICE_WHY_H

#include "model/analysis/why.h"
#include "protocol/device/device.h"

/* The caller frees the reasons, unless it fails. */
bool device_why(struct device *device, const struct signal *signal, struct reasons *reasons,
                struct error *error);

#endif
