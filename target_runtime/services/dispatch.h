/* Programming and monitoring requests, carried in the registers of function 23. */
#ifndef PLC_SERVICES_DISPATCH_H
#define PLC_SERVICES_DISPATCH_H

#include "target_runtime/modbus/server.h"

/* Both hold a header at least. A reply that does not fit is cut, and still gives its full size. */
void plc_serve_service(struct plc_server *server, struct plc_reader request,
                       struct plc_writer reply);

#endif
