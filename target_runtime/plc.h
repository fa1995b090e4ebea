/*
 * The runtime. A port owns one struct plc, calls plc_start once, and then in a loop:
 *
 *     plc_cycle(&plc);
 *     plc_rtu_poll(&line);    for each serial line; see modbus/rtu.h
 */
#ifndef PLC_PLC_H
#define PLC_PLC_H

#include "target_runtime/engine/engine.h"
#include "target_runtime/panel/panel.h"
#include "target_runtime/scan/cycle.h"

struct plc {
    struct plc_engine engine;
    struct plc_panel panel;
};

/* `port` must outlive `plc`. */
static inline void plc_start(struct plc *plc, const struct plc_port *port)
{
    plc_engine_start(&plc->engine, port);
    plc_panel_init(&plc->panel, &plc->engine);
}

/* One scan. Call it every millisecond, or as often as the program allows. */
static inline void plc_cycle(struct plc *plc)
{
    plc_engine_cycle(&plc->engine);
}

/* For a warning of power failure, or a shutdown. Only plc_start may follow. */
static inline enum plc_status plc_power_down(struct plc *plc)
{
    return plc_engine_power_down(&plc->engine);
}

#endif
