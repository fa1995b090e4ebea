#include "protocol/services/readings.h"

#include "model/support/memory.h"

enum {
    RUN_SIZE =
        4, /* in the request; so a gap of up to this many bytes is cheaper to read than to skip */
    RUNS_MAX = (PLC_REQUEST_MAX - sizeof(uint32_t) - 1) / RUN_SIZE,
};

/* Neighbouring values of one type. */
struct run {
    struct plc_ref first;
    uint32_t count;
    size_t item_count;
};

void readings_want(struct readings *readings, struct plc_ref ref)
{
    APPEND(readings->items, readings->count, (struct reading){.ref = ref});
}

static int by_type_and_address(const void *left, const void *right)
{
    const struct plc_ref a = ((const struct reading *)left)->ref;
    const struct plc_ref b = ((const struct reading *)right)->ref;
    return a.type != b.type ? COMPARE(a.type, b.type) : COMPARE(a.address, b.address);
}

static size_t bytes_for(uint8_t type, uint32_t count)
{
    return type == PLC_BIT ? (count + 7) / 8 : count * plc_size_of_any(type);
}

static uint32_t place_in(const struct run *run, struct plc_ref ref)
{
    return (uint32_t)(ref.address - run->first.address) / plc_size_of_any(ref.type);
}

/* The longest run from `items` on whose reply fits `room`. It may be empty. */
static struct run plan_run(const struct reading *items, size_t count, size_t room)
{
    struct run run = {.first = items[0].ref};
    for (; run.item_count < count && items[run.item_count].ref.type == run.first.type;
         run.item_count++) {
        const uint32_t reach = place_in(&run, items[run.item_count].ref) + 1;
        const size_t size = bytes_for(run.first.type, reach);
        /* VW1 is no item of a run from VW0. */
        const bool is_in_step = (uint32_t)(items[run.item_count].ref.address - run.first.address) %
                                    plc_size_of_any(run.first.type) ==
                                0;
        if (!is_in_step || reach > UINT8_MAX || size > room ||
            size > bytes_for(run.first.type, run.count + 1) + RUN_SIZE)
            break;
        run.count = reach;
    }
    return run;
}

static void take_run(const struct run *run, const uint8_t *bytes, struct reading *items)
{
    for (size_t i = 0; i < run->item_count; i++) {
        const struct plc_ref ref = items[i].ref;
        const uint32_t place = place_in(run, ref);
        items[i].value = ref.type == PLC_BIT
                             ? bytes[place / 8] >> place % 8 & 1
                             : plc_load_any(bytes + bytes_for(ref.type, place), ref.type);
    }
}

/* Reads what one frame holds, from item `*done` on. */
static bool fetch_frame(struct readings *readings, size_t *done, struct client *client,
                        struct error *error)
{
    struct run runs[RUNS_MAX];
    size_t run_count = 0;
    size_t size = 0;
    for (size_t planned = *done; planned < readings->count && run_count < RUNS_MAX; run_count++) {
        runs[run_count] =
            plan_run(readings->items + planned, readings->count - planned, PLC_REPLY_MAX - size);
        if (runs[run_count].item_count == 0)
            break;
        planned += runs[run_count].item_count;
        size += bytes_for(runs[run_count].first.type, runs[run_count].count);
    }

    struct request request;
    struct reply reply;
    request_init(&request, client, PLC_SERVICE_READ_MEMORY, size);
    plc_write8(&request.body, (uint32_t)run_count);
    for (size_t i = 0; i < run_count; i++) {
        plc_write16(&request.body, runs[i].first.address);
        plc_write8(&request.body, runs[i].first.type);
        plc_write8(&request.body, runs[i].count);
    }
    if (!client_call(client, &request, &reply, error))
        return false;
    const uint8_t *bytes = plc_read_span(&reply.body, size).at;
    if (!reply_was_whole(&reply, error))
        return false;
    for (size_t i = 0; i < run_count; i++) {
        take_run(&runs[i], bytes, readings->items + *done);
        bytes += bytes_for(runs[i].first.type, runs[i].count);
        *done += runs[i].item_count;
    }
    return true;
}

void readings_sort(struct readings *readings)
{
    sort(readings->items, readings->count, sizeof *readings->items, by_type_and_address);
}

bool readings_fetch(struct readings *readings, struct client *client, struct error *error)
{
    readings_sort(readings);
    for (size_t done = 0; done < readings->count;) {
        if (!fetch_frame(readings, &done, client, error))
            return false;
    }
    return true;
}

const int64_t *readings_find(const struct readings *readings, struct plc_ref ref)
{
    const struct reading key = {.ref = ref};
    const struct reading *found =
        readings->count > 0
            ? bsearch(&key, readings->items, readings->count, sizeof key, by_type_and_address)
            : NULL;
    return found ? &found->value : NULL;
}

void readings_fill_in(struct readings *readings, const struct readings *older,
                      const struct readings *wanted)
{
    struct readings whole = readings_copy(readings);
    for (size_t i = 0; i < wanted->count; i++) {
        const struct plc_ref ref = wanted->items[i].ref;
        const int64_t *old = readings_find(older, ref);
        if (old && !readings_find(readings, ref))
            APPEND(whole.items, whole.count, (struct reading){ref, *old});
    }
    sort(whole.items, whole.count, sizeof *whole.items, by_type_and_address);
    readings_free(readings);
    *readings = whole;
}

struct readings readings_copy(const struct readings *readings)
{
    struct readings copy = {0};
    for (size_t i = 0; i < readings->count; i++)
        APPEND(copy.items, copy.count, readings->items[i]);
    return copy;
}

void readings_free(struct readings *readings)
{
    free(readings->items);
    *readings = (struct readings){0};
}
