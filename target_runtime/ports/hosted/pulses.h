/* Counters and pulse timers for virtual terminals. They are exact, since no edge is sampled. */
#ifndef PLC_PORTS_HOSTED_PULSES_H
#define PLC_PORTS_HOSTED_PULSES_H

#include "target_runtime/ports/hosted/hosted.h"

/* Gives the port its fast inputs and outputs. */
void plc_hosted_add_pulses(struct plc_hosted *hosted);

/* Sets a virtual input, and counts the edge. */
void plc_hosted_set_level(struct plc_hosted *hosted, unsigned input, bool level);

/* The whole pulses that the output's timer has sent since the port was made. */
uint64_t plc_hosted_pulses_sent(struct plc_hosted *hosted, uint8_t output);

#endif
