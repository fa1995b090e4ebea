/* fuzz.mk has the linker send every call of these functions here. */
#include <string.h>

#include "codec/text/file.h"
#include "protocol/links/clock.h"
#include "protocol/links/ports.h"
#include "protocol/links/transport.h"
#include "tests/fuzz/fuzz.h"
#include "tui/commands/handlers.h"

#define REPLACE(name) __typeof__(name) fake_##name __asm__("__wrap_" #name)
#define KEEP(name) __typeof__(name) real_##name __asm__("__real_" #name)

REPLACE(file_read);
REPLACE(file_start);
REPLACE(file_write);
REPLACE(secret_read);
REPLACE(ports_list);
REPLACE(transport_open);
REPLACE(transport_close);
REPLACE(transport_write);
REPLACE(transport_read);
REPLACE(clock_now_us);
REPLACE(clock_sleep_until);
REPLACE(pass_time);
REPLACE(device_wait_until);
KEEP(pass_time);
KEEP(device_wait_until);

struct sandbox sandbox;

void sandbox_reset(void)
{
    text_free(&sandbox.file);
    text_free(&sandbox.incoming);
    sandbox = (struct sandbox){.now_us = 1000000, .waits_left = 150, .scans_left = 600};
}

bool fake_file_read(const char *path, struct text *bytes, struct error *error)
{
    const bool exists = strcmp(path, THE_FILE) == 0;
    *bytes = exists ? text_copy(&sandbox.file) : (struct text){0};
    return exists || FAIL_INPUT(error, "no such file");
}

struct text fake_file_start(const char *path, size_t size)
{
    struct plc_reader file = plc_reader_of(text_bytes(&sandbox.file), sandbox.file.size);
    return text_of(take_bytes(&file, strcmp(path, THE_FILE) == 0 ? size : 0));
}

bool fake_file_write(const char *path, const struct text *bytes, struct error *error)
{
    DEMAND(!sandbox.writes_only_copy || strcmp(path, THE_COPY) == 0);
    DEMAND(bytes->size <= 2 * FILE_SIZE_MAX);
    if (strcmp(path, THE_FILE) == 0) {
        text_free(&sandbox.file);
        sandbox.file = text_copy(bytes);
    }
    return true;
}

/* There is never a password: deriving its key is slow on purpose. */
bool fake_secret_read(const char *path, const char *variable, struct secret *secret,
                      struct error *error)
{
    return secret_of("", secret, error);
}

struct ports fake_ports_list(void)
{
    return (struct ports){0};
}

bool fake_transport_open(struct transport *transport, uint32_t wait_ms, struct error *error)
{
    transport->fd = sandbox.hear ? INT32_MAX : -1;
    return transport->fd >= 0 || FAIL(error, ERROR_LINK, "no such port");
}

void fake_transport_close(struct transport *transport)
{
    transport->fd = -1;
}

bool fake_transport_write(struct transport *transport, const uint8_t *bytes, size_t size,
                          struct error *error)
{
    sandbox.hear(plc_reader_of(bytes, size));
    return true;
}

bool fake_transport_read(struct transport *transport, struct plc_writer *bytes,
                         uint64_t deadline_us, struct error *error)
{
    struct text *incoming = &sandbox.incoming;
    size_t size = bytes->capacity - bytes->size;
    DEMAND(size > 0);
    size = size < incoming->size ? size : incoming->size;
    size = size < sandbox.burst ? size : sandbox.burst;
    if (size == 0) {
        fake_clock_sleep_until(deadline_us);
        return true;
    }
    plc_write_bytes(bytes, incoming->data, size);
    incoming->size -= size;
    memmove(incoming->data, incoming->data + size, incoming->size);
    return true;
}

uint64_t fake_clock_now_us(void)
{
    return sandbox.now_us += 10;
}

void fake_clock_sleep_until(uint64_t moment_us)
{
    sandbox.now_us = moment_us > sandbox.now_us ? moment_us : sandbox.now_us;
}

bool fake_pass_time(struct call *call, uint64_t us)
{
    if (sandbox.waits_left == 0)
        return FAIL(call->error, ERROR_REFUSED, "the time is up");
    sandbox.waits_left--;
    return real_pass_time(call, us);
}

/* Past the last scan, time leaps by a month, which ends any wait. */
void fake_device_wait_until(struct device *device, uint64_t moment_us)
{
    const uint64_t scans =
        moment_us > device->scanned_us ? (moment_us - device->scanned_us) / device->cycle_us : 0;
    if (device_is_simulator(device) && scans > sandbox.scans_left) {
        device->virtual_us = device->scanned_us = moment_us + 31ULL * PLC_DAY * 1000000;
        return;
    }
    sandbox.scans_left -= device_is_simulator(device) ? (unsigned)scans : 0;
    real_device_wait_until(device, moment_us);
}
