#include "tests/unit/rig.h"

#include "codec/image/settings.h"
#include "codec/online/plan.h"
#include "model/support/memory.h"
#include "protocol/device/live_values.h"

static struct rig *rig_of(struct link *link)
{
    return (struct rig *)((char *)link - offsetof(struct rig, link));
}

/* Which bits of byte `index` of `size` the operation reaches. */
static uint8_t reach(const struct rig *rig, uint32_t index, uint32_t size)
{
    uint32_t seed = index + rig->cut_at;
    if (rig->flash_operations != rig->cut_at)
        return rig->flash_operations < rig->cut_at ? 0xFF : 0;
    switch (rig->tear) {
    case TEAR_FIRST_HALF:
        return index < size / 2 ? 0xFF : 0;
    case TEAR_SECOND_HALF:
        return index >= size / 2 ? 0xFF : 0;
    case TEAR_SOME_BITS:
        next_random(&seed);
        return (uint8_t)(next_random(&seed) >> 12);
    default:
        return rig->tear == TEAR_ALL ? 0xFF : 0;
    }
}

static uint8_t *cells_at(struct rig *rig, const uint8_t *at, uint32_t size)
{
    const size_t offset = (size_t)(at - rig->simulator.flash);
    assert_in_range(offset + size, size, RIG_FLASH_SIZE);
    return rig->simulator.flash + offset;
}

static bool erase_flash(void *context, const uint8_t *sector, uint32_t size)
{
    struct rig *rig = context;
    uint8_t *cells = cells_at(rig, sector, size);
    for (uint32_t i = 0; i < size; i++)
        cells[i] |= reach(rig, i, size);
    rig->erases++;
    return rig->flash_operations++ < rig->cut_at;
}

static bool write_flash(void *context, const uint8_t *at, const uint8_t *data, uint32_t size)
{
    struct rig *rig = context;
    uint8_t *cells = cells_at(rig, at, size);
    assert_int_equal(((size_t)(cells - rig->simulator.flash) | size) % PLC_WRITE_UNIT, 0);
    for (uint32_t i = 0; i < size; i++) {
        if (rig->flash_operations <= rig->cut_at)
            assert_int_equal(cells[i], 0xFF); /* real flash bears one write for each erase */
        cells[i] &= (uint8_t)(data[i] | ~reach(rig, i, size));
    }
    rig->bytes_written += size;
    return rig->flash_operations++ < rig->cut_at;
}

static bool send_pdu(struct link *link, const struct outgoing *request, struct error *error)
{
    struct rig *rig = rig_of(link);
    if (rig->frames++ >= rig->dead_from_frame)
        return true;
    assert_in_range(rig->reply_count, 0, PLC_COUNT(rig->replies) - 1);
    rig->replies_due = rig->reply_count;
    rig->replies[rig->reply_count].size = plc_serve(
        &rig->simulator.server, request->pdu, request->size, rig->replies[rig->reply_count].pdu);
    if (rig->replies_to_lose > 0)
        rig->replies_to_lose--;
    else
        rig->reply_count++;
    if (!rig->holds_replies_back)
        rig->replies_due = rig->reply_count;
    return true;
}

static enum reception receive_pdu(struct link *link, struct incoming *reply, uint32_t timeout_ms,
                                  struct error *error)
{
    struct rig *rig = rig_of(link);
    if (rig->replies_due == 0)
        return RECEIVED_NOTHING;
    reply->size = rig->replies[0].size;
    memcpy(reply->pdu, rig->replies[0].pdu, reply->size);
    rig->replies_due--;
    memmove(rig->replies, rig->replies + 1, --rig->reply_count * sizeof rig->replies[0]);
    return RECEIVED;
}

static void close_link(struct link *link)
{
}

void rig_restart(struct rig *rig)
{
    rig->cut_at = NEVER;
    plc_start(&rig->simulator.plc, &rig->simulator.hosted.port);
    rig->simulator.server = (struct plc_server){.plc = &rig->simulator.plc};
}

struct rig *rig_new(void)
{
    static const struct observer nobody;
    static const uint32_t sizes[PLC_REGION_COUNT] = {RIG_SLOT_SIZE, RIG_SLOT_SIZE, 2048, 6144,
                                                     3072};
    struct rig *rig = allocate(1, sizeof *rig);
    plc_simulator_init(&rig->simulator);
    struct plc_port *port = &rig->simulator.hosted.port;
    port->erase = erase_flash;
    port->write = write_flash;
    port->memory_size = 5000;
    for (uint32_t i = 0, offset = 0; i < PLC_REGION_COUNT; offset += sizes[i++])
        port->regions[i] = (struct plc_region){rig->simulator.flash + offset, sizes[i],
                                               i == PLC_REGION_LOG ? 1024 : 512};
    rig_restart(rig);

    rig->dead_from_frame = NEVER;
    rig->link = (struct link){.send = send_pdu,
                              .receive = receive_pdu,
                              .close = close_link,
                              .name = "rig",
                              .simulator = &rig->simulator};
    rig->device = device_open(&rig->link, &nobody,
                              (struct client_rules){.timeout_ms = 60000, .retries = 2}, 1000);
    return rig;
}

void rig_free(struct rig *rig)
{
    device_close(rig->device);
    free(rig);
}

bool rig_try_upload(struct rig *rig, const char *program, struct error *error)
{
    struct image image = image_of(program);
    const bool done = device_upload(rig->device, &image, PLC_UPLOAD_RESTART, error);
    text_free(&image.bytes);
    return done;
}

bool rig_try_online(struct rig *rig, const char *program, struct error *error)
{
    struct source *source = source_of_string(program);
    struct image image;
    assert_true(source_is_valid(source) && compile(source, &image, error));
    rig_source(rig);
    struct online_change change =
        plan_online_change(rig->device->program, &source->program, &image.view,
                           (struct device_room){PLC_MEMORY_MAX, true});
    const bool done = device_change_online(rig->device, &image, &change.plan, error);
    online_change_free(&change);
    text_free(&image.bytes);
    source_free(source);
    return done;
}

struct rig *rig_running(const char *program)
{
    struct rig *rig = rig_new();
    struct error error;
    assert_true(rig_try_upload(rig, program, &error));
    assert_true(send_command(&rig->device->client, PLC_SERVICE_RUN, &error));
    return rig;
}

void rig_scan(struct rig *rig, uint32_t count, uint32_t cycle_us)
{
    while (count-- > 0)
        plc_simulator_step(&rig->simulator, cycle_us);
}

const char *rig_source(struct rig *rig)
{
    struct error error;
    if (!device_read_state(rig->device, &error) || !device_read_program(rig->device, &error))
        fail_msg("%s", error.message);
    return rig->device->program->current->bytes.data;
}

static struct signal signal_named(struct rig *rig, const char *name)
{
    struct signal signal;
    struct error error;
    rig_source(rig);
    assert_true(signal_read(program_of(rig->device->program), name, &signal, &error));
    return signal;
}

int64_t rig_get(struct rig *rig, const char *name)
{
    const struct signal signal = signal_named(rig, name);
    struct readings readings = {0};
    struct value value;
    struct error error;
    live_want(&readings, rig->device->program, &signal);
    assert_true(readings_fetch(&readings, &rig->device->client, &error));
    assert_true(live_value(&readings, rig->device->program, &signal, &value));
    readings_free(&readings);
    return value.number;
}

bool rig_try_set(struct rig *rig, const char *name, int64_t value, struct error *error)
{
    const struct signal signal = signal_named(rig, name);
    const struct symbols *symbols = &rig->device->program->symbols;
    if (signal.kind != SIGNAL_FIELD)
        return send_to_terminal(&rig->device->client, PLC_SERVICE_WRITE,
                                symbols_locate(symbols, &signal), value, error);
    struct text edit = edit_encode(
        symbols,
        &(struct edit){signal.block->number, (uint8_t)signal.index, {.number = value}, NULL});
    const bool done = send_edit(&rig->device->client, &edit, error);
    text_free(&edit);
    return done;
}

void rig_set(struct rig *rig, const char *name, int64_t value)
{
    struct error error;
    if (!rig_try_set(rig, name, value, &error))
        fail_msg("%s: %s", name, error.message);
}

void rig_force(struct rig *rig, const char *name, int64_t value)
{
    const struct signal signal = signal_named(rig, name);
    struct error error;
    assert_true(send_to_terminal(&rig->device->client, PLC_SERVICE_FORCE,
                                 symbols_locate(&rig->device->program->symbols, &signal), value,
                                 &error));
}
