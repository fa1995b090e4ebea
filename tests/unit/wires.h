/* Runtimes on one half-duplex line that carries a byte a millisecond, and on which frames collide.
 */
#ifndef TESTS_UNIT_WIRES_H
#define TESTS_UNIT_WIRES_H

#include "target_runtime/modbus/rtu.h"
#include "tests/unit/rig.h"

struct station {
    struct rig *rig; /* NULL for the probe */
    struct plc_rtu rtu;
    struct text to_send, received;
};

/* The test's own place on the line. */
extern struct station probe;

/* Runs the program on a new device, whose line with this number is the wire. */
struct station *wire_join(const char *program, uint8_t unit, uint8_t line);
/* Frees all stations. */
void wire_clear(void);
void wire_run(unsigned ms);
unsigned wire_now_ms(void);
/* Turns the station's input on for a millisecond. */
void wire_pulse(const struct station *station, const char *input);

/* "01 03", to which `with_crc` adds the checksum. */
struct text bytes_of_hex(const char *hex, bool with_crc);
/* Each returns once the last byte is out. */
void probe_send(const void *bytes, size_t size);
void probe_send_frame(const char *hex);
/* Waits for a burst, and takes it. Empty if none starts within `ms`. */
struct text probe_hear(unsigned ms);
void probe_expect(const void *bytes, size_t size);
void probe_expect_frame(const char *hex);
void probe_expect_silence(unsigned ms);

#endif
