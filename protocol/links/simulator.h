/* A link to a runtime in this process. It gets the very requests that a device would. */
#ifndef PROTOCOL_LINKS_SIMULATOR_H
#define PROTOCOL_LINKS_SIMULATOR_H

#include "protocol/links/link.h"
#include "target_runtime/ports/simulator/simulator.h"

/* It starts empty, and scans only when `link->simulator` is stepped. */
struct link *simulator_link_open(void);

#endif
