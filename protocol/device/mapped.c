#include "protocol/device/mapped.h"

#include "model/maps/registers.h"
#include "model/support/memory.h"
#include "protocol/modbus/standard_requests.h"

/* A place's type is its table, and below that its width: in registers, or in whole bytes of bits.
 */
enum {
    TABLE_SHIFT = 3,
    DATA_AT = 2, /* in a reply, after the function and the byte count */
};

struct run {
    uint8_t table;
    uint32_t first, end;
};

struct plc_ref mapped_place(struct point point)
{
    const struct map_row *row = point.row;
    const unsigned width = plc_table_type(row->table) == PLC_BIT ? row_bytes(row) : row_width(row);
    return (struct plc_ref){(uint16_t)point_address(point),
                            (uint8_t)((unsigned)row->table << TABLE_SHIFT | width)};
}

static struct run run_at(struct plc_ref place)
{
    const uint8_t table = place.type >> TABLE_SHIFT;
    uint32_t width = place.type % (1U << TABLE_SHIFT);
    if (plc_table_type(table) == PLC_BIT)
        width = width > 0 ? 8 * width : 1;
    return (struct run){table, place.address, place.address + width};
}

static struct run run_of_row(const struct map_row *row)
{
    return (struct run){row->table, row->address, row->address + row_width(row)};
}

static bool read_run(struct client *client, struct run run, struct incoming *reply,
                     struct error *error)
{
    static const char *const nouns[] = {"coil", "discrete input", "holding register",
                                        "input register", "entry at"};
    uint8_t pdu[5];
    struct plc_writer writer = plc_writer_of(pdu, sizeof pdu);
    plc_write8(&writer, run.table == PLC_ENTRIES ? PLC_READ_ENTRIES : PLC_READ_COILS + run.table);
    plc_write_be16(&writer, run.first);
    plc_write_be16(&writer, run.end - run.first);
    const struct standard_request request = {
        pdu, sizeof pdu, run.table == PLC_ENTRIES ? DATA_AT + 2 * PLC_ENTRY_REGISTERS : 0, true};
    return client_call_standard(client, &request, reply, error) ||
           (exception_in(reply) != 0 &&
            FAIL_ABOUT(error, word_of("%s %u", nouns[run.table], run.first).text));
}

static int64_t raw_in(const struct incoming *reply, struct run run, struct run item)
{
    const uint8_t *data = reply->pdu + DATA_AT;
    const size_t offset = item.first - run.first;
    uint64_t raw = 0;
    if (plc_table_type(run.table) == PLC_BIT) {
        uint8_t bytes[sizeof(uint32_t)] = {0};
        const uint32_t count = item.end - item.first;
        plc_copy_bits(bytes, 0, data, (struct plc_bits){(uint32_t)offset, count});
        for (uint32_t i = 0; 8 * i < count; i++)
            raw = raw << 8 | bytes[i];
        return (int64_t)raw;
    }
    for (size_t i = offset; i < item.end - run.first; i++)
        raw = raw << 16 | plc_be16(data + 2 * i);
    return (int64_t)raw;
}

static int by_table_and_address(const void *left, const void *right)
{
    const struct run a = run_at(((const struct reading *)left)->ref);
    const struct run b = run_at(((const struct reading *)right)->ref);
    return a.table != b.table ? COMPARE(a.table, b.table) : COMPARE(a.first, b.first);
}

/* Returns how many of the items it takes. */
static size_t plan_run(const struct device_map *map, const struct reading *items, size_t most,
                       struct run *run)
{
    size_t count = 1;
    for (*run = run_at(items->ref); count < most; count++) {
        const struct run next = run_at(items[count].ref);
        if (next.table != run->table ||
            (next.end > run->end && !map_spans(map, run->table, run->first, next.end)))
            break;
        run->end = next.end > run->end ? next.end : run->end;
    }
    return count;
}

static bool fetch_sorted(struct client *client, const struct readings *wanted,
                         struct readings *fetched, struct readings *absent, struct error *error)
{
    size_t most = SIZE_MAX;
    for (size_t done = 0; done < wanted->count && !(absent && client_is_cancelled(client));) {
        const struct reading *items = wanted->items + done;
        const size_t left = wanted->count - done;
        struct run run;
        struct incoming reply;
        const size_t count = plan_run(client->map, items, left < most ? left : most, &run);
        if (read_run(client, run, &reply, error)) {
            for (size_t i = 0; i < count; i++)
                APPEND(fetched->items, fetched->count,
                       (struct reading){items[i].ref, raw_in(&reply, run, run_at(items[i].ref))});
        } else if (exception_in(&reply) != 0 && count > 1) {
            most = count / 2; /* a smaller model may lack only a part of it */
            continue;
        } else if (exception_in(&reply) != 0 && absent) {
            if (exception_in(&reply) == PLC_ILLEGAL_ADDRESS)
                readings_want(absent, items->ref);
            done++;
            continue;
        } else {
            return false;
        }
        done += count;
        most = SIZE_MAX;
    }
    return true;
}

bool mapped_fetch(struct client *client, struct readings *readings, struct readings *absent,
                  struct error *error)
{
    struct readings wanted = {0};
    struct readings fetched = {0};
    if (absent)
        readings_sort(absent);
    for (size_t i = 0; i < readings->count; i++) {
        if (!absent || !readings_find(absent, readings->items[i].ref))
            readings_want(&wanted, readings->items[i].ref);
    }
    sort(wanted.items, wanted.count, sizeof *wanted.items, by_table_and_address);
    const bool done = fetch_sorted(client, &wanted, &fetched, absent, error);
    readings_free(&wanted);
    readings_free(readings);
    *readings = fetched;
    readings_sort(readings);
    return done;
}

/* `data` is as function 15 or 16 carries it. */
static bool write_run(struct client *client, const struct map_row *row, uint32_t address,
                      const uint8_t *data, struct error *error)
{
    const bool is_coil = row->table == PLC_COILS;
    const unsigned width = row_width(row);
    const uint8_t single = is_coil ? PLC_WRITE_COIL : PLC_WRITE_REGISTER;
    const bool is_single = width == 1 && row->functions >> single & 1;
    const uint8_t multiple = is_coil ? PLC_WRITE_COILS : PLC_WRITE_REGISTERS;
    uint8_t pdu[PLC_PDU_MAX];
    struct plc_writer writer = plc_writer_of(pdu, sizeof pdu);
    plc_write8(&writer, is_single ? single : multiple);
    plc_write_be16(&writer, address);
    if (is_single && is_coil) {
        plc_write_be16(&writer, data[0] ? 0xFF00 : 0);
    } else if (is_single) {
        plc_write_bytes(&writer, data, 2);
    } else {
        const unsigned size = is_coil ? (width + 7) / 8 : 2 * width;
        plc_write_be16(&writer, width);
        plc_write8(&writer, size);
        plc_write_bytes(&writer, data, size);
    }
    struct incoming reply;
    return client_call_standard(client, &(struct standard_request){.pdu = pdu, .size = writer.size},
                                &reply, error);
}

bool mapped_write(struct client *client, struct point point, uint32_t raw, struct error *error)
{
    uint8_t data[sizeof raw];
    struct plc_writer writer = plc_writer_of(data, sizeof data);
    if (row_bytes(point.row) == 4)
        plc_write_be16(&writer, raw >> 16);
    (row_bytes(point.row) < 2 ? plc_write8 : plc_write_be16)(&writer, raw);
    return write_run(client, point.row, point_address(point), data, error);
}

bool mapped_read_state(struct client *client, struct state *state, struct error *error)
{
    const struct map_row *row = map_row_holding(client->map, HOLDS_STATE);
    const struct run run = run_of_row(row ? row : client->map->rows);
    struct incoming reply;
    const bool was_read = read_run(client, run, &reply, error);
    if (!was_read && exception_in(&reply) == 0)
        return false;
    state->is_unknown = !row || !was_read;
    state->is_running = row && was_read && raw_in(&reply, run, run) == row->run;
    return true;
}

bool mapped_read_clock(struct client *client, const struct map_row *row, struct device_clock *clock,
                       struct error *error)
{
    struct incoming reply;
    *clock = (struct device_clock){0};
    if (!read_run(client, run_of_row(row), &reply, error))
        return false;
    clock->is_set = time_in_registers(row, reply.pdu + DATA_AT, &clock->wall);
    return true;
}

bool mapped_set_clock(struct client *client, const struct map_row *row, uint32_t wall,
                      struct error *error)
{
    struct incoming reply;
    if (!read_run(client, run_of_row(row), &reply, error))
        return false;
    registers_for_time(row, wall, reply.pdu + DATA_AT);
    return write_run(client, row, row->address, reply.pdu + DATA_AT, error);
}
