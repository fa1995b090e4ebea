#include "tests/unit/wires.h"

#include <stdlib.h>

struct station probe;
static struct station stations[3];
static size_t station_count;
static unsigned now_ms;

static struct station *station_of(const void *context)
{
    struct station *station = stations;
    while ((const void *)station->rig != context)
        station++;
    return station;
}

static size_t take_front(struct text *text, uint8_t *data, size_t capacity)
{
    const size_t count = text->size < capacity ? text->size : capacity;
    if (count > 0) {
        memcpy(data, text->data, count);
        memmove(text->data, text->data + count, text->size - count + 1);
        text->size -= count;
    }
    return count;
}

static size_t receive(void *context, uint8_t line, uint8_t *data, size_t capacity)
{
    return take_front(&station_of(context)->received, data, capacity);
}

static void send_frame(void *context, uint8_t line, const uint8_t *frame, size_t size)
{
    assert_int_equal(line, station_of(context)->rtu.line);
    text_add(&station_of(context)->to_send, frame, size);
}

struct station *wire_join(const char *program, uint8_t unit, uint8_t line)
{
    assert_in_range(station_count, 0, PLC_COUNT(stations) - 1);
    struct station *station = &stations[station_count++];
    *station = (struct station){.rig = rig_new()};
    struct plc_port *port = &station->rig->simulator.hosted.port;
    struct error error;
    port->receive = receive;
    port->send = send_frame;
    port->memory_size = PLC_MEMORY_MAX;
    plc_rtu_init(&station->rtu, &station->rig->simulator.plc, line, unit, PLC_DEFAULT_BAUD);
    if (!rig_try_upload(station->rig, program, &error) ||
        !send_command(&station->rig->device->client, PLC_SERVICE_RUN, &error))
        fail_msg("%s", error.message);
    return station;
}

static struct station *station_at(size_t index)
{
    return index < station_count ? &stations[index] : &probe;
}

void wire_clear(void)
{
    for (size_t i = 0; i <= station_count; i++) {
        if (station_at(i)->rig)
            rig_free(station_at(i)->rig);
        text_free(&station_at(i)->to_send);
        text_free(&station_at(i)->received);
    }
    station_count = now_ms = 0;
}

/* Who talks cannot hear, and two talkers make noise. */
static void carry_a_byte(void)
{
    unsigned talkers = 0;
    uint8_t level = 0;
    for (size_t i = 0; i <= station_count; i++) {
        uint8_t byte = 0;
        if (take_front(&station_at(i)->to_send, &byte, 1) > 0) {
            level = talkers ? (uint8_t) ~(level ^ byte) : byte;
            talkers |= 1U << i;
        }
    }
    for (size_t i = 0; talkers && i <= station_count; i++) {
        if (!(talkers >> i & 1))
            text_add(&station_at(i)->received, &level, 1);
    }
}

void wire_run(unsigned ms)
{
    for (; ms > 0; ms--, now_ms++) {
        carry_a_byte();
        for (size_t i = 0; i < station_count; i++) {
            rig_scan(stations[i].rig, 1, 1000);
            plc_rtu_poll(&stations[i].rtu);
        }
    }
}

unsigned wire_now_ms(void)
{
    return now_ms;
}

void wire_pulse(const struct station *station, const char *input)
{
    rig_set(station->rig, input, 1);
    wire_run(1);
    rig_set(station->rig, input, 0);
}

/* Bit by bit, as the specification has it, and not by the runtime's table. */
struct text bytes_of_hex(const char *hex, bool with_crc)
{
    struct text bytes = {0};
    unsigned crc = 0xFFFF;
    while (*hex) {
        const uint8_t byte = (uint8_t)strtoul(take_word(&hex, " ").text, NULL, 16);
        text_add(&bytes, &byte, 1);
        crc ^= byte;
        for (unsigned bit = 0; bit < 8; bit++)
            crc = crc & 1 ? crc >> 1 ^ 0xA001 : crc >> 1;
    }
    if (with_crc)
        text_add(&bytes, (const uint8_t[]){(uint8_t)crc, (uint8_t)(crc >> 8)}, 2);
    return bytes;
}

void probe_send(const void *bytes, size_t size)
{
    text_add(&probe.to_send, bytes, size);
    wire_run((unsigned)size);
}

void probe_send_frame(const char *hex)
{
    struct text frame = bytes_of_hex(hex, true);
    probe_send(frame.data, frame.size);
    text_free(&frame);
}

struct text probe_hear(unsigned ms)
{
    for (; probe.received.size == 0 && ms > 0; ms--)
        wire_run(1);
    for (size_t size = 0; size < probe.received.size;) {
        size = probe.received.size;
        wire_run(5);
    }
    const struct text burst = probe.received;
    probe.received = (struct text){0};
    return burst;
}

void probe_expect(const void *bytes, size_t size)
{
    struct text burst = probe_hear(10000);
    assert_int_equal(burst.size, size);
    assert_memory_equal(burst.data, bytes, size);
    text_free(&burst);
}

void probe_expect_frame(const char *hex)
{
    struct text frame = bytes_of_hex(hex, true);
    probe_expect(frame.data, frame.size);
    text_free(&frame);
}

void probe_expect_silence(unsigned ms)
{
    assert_int_equal(probe_hear(ms).size, 0);
}
