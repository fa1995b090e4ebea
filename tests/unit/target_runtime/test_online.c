/* A change of program between two scans: what goes on, what starts afresh, and what is refused. */
#include "codec/online/plan.h"
#include "model/support/memory.h"
#include "tests/unit/rig.h"

#define DELAY "[B5]\ntype = on-delay\ntrg = I1\nt = 2s\n"
#define LATCH "[B6]\ntype = RS\ns = I2\n"
#define COUNTER "[B7]\ntype = UDCF\ncnt = I3\nretentive = yes\n"
#define WIRES "[outputs]\nQ1 = B5\nQ2 = B6\n"
#define PLANT DELAY LATCH COUNTER WIRES
/* These move every address of the plant. */
#define OTHERS "[B1]\ntype = UDCF\ncnt = I4\nretentive = yes\n[B90]\ntype = TOND\n"

static uint8_t pin(const struct rig *rig, unsigned number)
{
    return rig->simulator.hosted.outputs.bits[number - 1];
}

static void change(struct rig *rig, const char *program)
{
    struct error error;
    if (!rig_try_online(rig, program, &error))
        fail_msg("%s", error.message);
    assert_string_equal(rig_source(rig), program);
}

/* The delay has run for 1.5 s, the latch is set, and the counter is at 41. */
static struct rig *plant_at_work(void)
{
    struct rig *rig = rig_running(PLANT);
    rig_set(rig, "I1", 1);
    rig_set(rig, "I2", 1);
    rig_set(rig, "B7.count", 41);
    rig_scan(rig, 1501, 1000);
    rig_set(rig, "I2", 0);
    return rig;
}

static void (*write_outputs)(void *context, const struct plc_io *outputs);

static void write_outputs_with_q2_on(void *context, const struct plc_io *outputs)
{
    write_outputs(context, outputs);
    assert_true(pin(context, 2));
}

TEST(unchanged_blocks_go_on_and_no_output_flickers)
{
    struct rig *rig = plant_at_work();
    write_outputs = rig->simulator.hosted.port.write_outputs;
    rig->simulator.hosted.port.write_outputs = write_outputs_with_q2_on;
    rig_set(rig, "AF1", -7);
    change(rig, OTHERS PLANT);
    rig_scan(rig, 200, 1000);
    change(rig, PLANT);
    rig_scan(rig, 299, 1000);
    assert_false(pin(rig, 1));
    rig_scan(rig, 1, 1000);
    assert_true(pin(rig, 1));
    assert_int_equal(rig_get(rig, "B7.count"), 41);
    assert_int_equal(rig_get(rig, "AF1"), -7);
    rig_free(rig);
}

TEST(a_new_parameter_counts_at_once_and_a_new_type_starts_afresh)
{
    struct rig *rig = plant_at_work();
    change(rig, "[B5]\ntype = on-delay\ntrg = I1\nt = 1600ms\n"
                "[B6]\ntype = pulse-relay\ntrg = I2\n[B7]\ntype = UDCF\nstart = 5\n" WIRES);
    rig_scan(rig, 99, 1000);
    assert_false(pin(rig, 1));
    assert_false(pin(rig, 2));
    rig_scan(rig, 1, 1000);
    assert_true(pin(rig, 1));
    assert_int_equal(rig_get(rig, "B7.count"), 41);

    /* A parameter that the file no longer gives is at its default, and a new block at its start. */
    change(rig, "[B7]\ntype = UDCF\n[B8]\ntype = UDCF\nstart = 9\n");
    assert_int_equal(rig_get(rig, "B7.start"), 0);
    assert_int_equal(rig_get(rig, "B8.count"), 9);
    rig_free(rig);
}

TEST(an_output_that_loses_its_wire_goes_off)
{
    struct rig *rig = plant_at_work();
    rig_set(rig, "Q3", 1);
    change(rig, DELAY LATCH COUNTER);
    rig_scan(rig, 1, 1000);
    assert_false(pin(rig, 2));
    assert_true(pin(rig, 3));
    rig_free(rig);
}

TEST(forces_follow_their_terminals_and_hide_the_same_value)
{
    struct rig *rig = plant_at_work();
    struct error error;
    rig_set(rig, "AF2", 3);
    rig_force(rig, "AF2", 8);
    rig_force(rig, "Q4", 1);
    change(rig, OTHERS PLANT);
    rig_scan(rig, 1, 1000);
    assert_true(pin(rig, 4));
    assert_int_equal(rig_get(rig, "AF2"), 8);
    assert_true(send_command(&rig->device->client, PLC_SERVICE_UNFORCE_ALL, &error));
    assert_int_equal(rig_get(rig, "AF2"), 3);
    rig_free(rig);
}

TEST(carried_retentive_values_outlive_a_power_cut_without_warning)
{
    struct rig *rig = plant_at_work();
    change(rig, OTHERS PLANT);
    rig_restart(rig);
    assert_int_equal(rig_get(rig, "B7.count"), 41);
    assert_int_equal(rig_get(rig, "B1.count"), 0);
    assert_true(rig->device->state.is_running);
    assert_int_equal(plc_roll_back(&rig->simulator.plc.engine), PLC_OK);
    assert_string_equal(rig_source(rig), PLANT);
    rig_free(rig);
}

TEST(a_stopped_device_stays_stopped_and_keeps_its_retentive_values)
{
    struct rig *rig = plant_at_work();
    plc_stop(&rig->simulator.plc.engine);
    change(rig, OTHERS PLANT);
    rig_scan(rig, 1, 1000);
    assert_false(rig->device->state.is_running);
    assert_false(pin(rig, 2));
    assert_int_equal(rig_get(rig, "B7.count"), 41);
    rig_free(rig);
}

#define TRAIN "[B2]\ntype = pulse-train\ntrg = hi\npulses = 1000\nfrequency = 1000\n"
#define FAST "[B3]\ntype = UDCF\ncnt = I9\nfast = yes\n"

TEST(the_boards_trains_and_counters_go_on_unless_their_block_is_gone)
{
    struct rig *rig = rig_running(TRAIN FAST "[outputs]\nQ1 = B2\n");
    rig_scan(rig, 301, 1000);
    rig->simulator.hosted.counters[8][PLC_COUNT_RISING] += 17; /* since the last scan */
    change(rig, OTHERS TRAIN FAST "[outputs]\nQ1 = B2\n");
    rig_scan(rig, 200, 1000);
    assert_int_equal(rig_get(rig, "B2.count"), 500);
    assert_int_equal(rig_get(rig, "B3.count"), 17);
    change(rig, OTHERS);
    assert_int_equal(rig->simulator.plc.engine.fast.sending, 0);
    rig_free(rig);
}

static enum plc_status try_plan(struct rig *rig, const char *program, struct moves moves,
                                uint32_t old_crc)
{
    struct image image = image_of(program);
    struct text plan = plan_bytes(&moves, old_crc, 0);
    struct error error;
    const bool done = device_change_online(rig->device, &image, &plan, &error);
    text_free(&plan);
    text_free(&image.bytes);
    return done ? PLC_OK : rig->device->client.last_status;
}

TEST(a_bad_plan_is_refused_and_changes_nothing)
{
    static struct plc_move bad[][2] = {
        {{4, 0, 1, 0}, {8, 8, 1, 0}},    {{4, 8, 1, 0}, {8, 4, 1, 0}},
        {{4, 4, 8, 0}, {11, 20, 1, 0}},  {{4, 4, 8, 0}, {20, 11, 1, 0}},
        {{4, 4, 1, 0}, {8, 8, 0, 0}},    {{4, 4, 1, 0}, {8, 60000, 1, 0}},
        {{4, 4, 1, 0}, {60000, 8, 1, 0}}};
    struct rig *rig = plant_at_work();
    const uint32_t crc = rig->simulator.plc.engine.image.crc;
    for (size_t i = 0; i < PLC_COUNT(bad); i++)
        assert_int_equal(try_plan(rig, OTHERS, (struct moves){bad[i], 2}, crc), PLC_BAD_REQUEST);
    assert_int_equal(try_plan(rig, OTHERS, (struct moves){0}, crc + 1), PLC_OTHER_PROGRAM);
    rig_scan(rig, 500, 1000);
    assert_true(pin(rig, 1) && pin(rig, 2));
    rig_free(rig);
}

TEST(a_block_never_gets_bytes_that_were_not_the_state_of_its_like)
{
    struct rig *rig = rig_running(COUNTER);
    const struct plc_image *old = &rig->simulator.plc.engine.image;
    rig_set(rig, "B7.count", 41);
    memset(rig->simulator.hosted.memory + 100, 0x55, 200);
    struct plc_move move = {100, old->layout.data, (uint16_t)(old->layout.size - old->layout.data),
                            0};
    assert_int_equal(try_plan(rig, COUNTER "\n", (struct moves){&move, 1}, old->crc), PLC_OK);
    assert_int_equal(rig_get(rig, "B7.count"), 0);
    rig_free(rig);
}

/* Chunks of one array of words, in a random order and with random holes. */
static struct state_ranges scattered(uint32_t *seed, uint32_t from, uint32_t to,
                                     uint16_t *addresses)
{
    struct state_ranges state_ranges = {0};
    for (uint32_t at = from; at + 100 < to; at += 2 * (next_random(seed) >> 8) % 6) {
        struct state_range chunk = {{"D"}, (next_random(seed) >> 8) % 600, 0, 2, at};
        for (uint32_t most = (next_random(seed) >> 8) % 40;
             chunk.count < most && addresses[chunk.first + chunk.count] == 0; at += 2)
            addresses[chunk.first + chunk.count++] = (uint16_t)at;
        state_ranges_add(&state_ranges, chunk);
    }
    return state_ranges;
}

TEST(chunks_arrive_whatever_their_order_and_overlap)
{
    struct rig *rig = rig_running(LATCH);
    const struct plc_image *image = &rig->simulator.plc.engine.image;
    uint8_t *memory = rig->simulator.hosted.memory;
    uint32_t seed = 11;
    unsigned carried = 0;
    for (unsigned round = 0; round < 60; round++) {
        uint16_t was[640] = {0};
        uint16_t is[640] = {0};
        uint8_t before[5000];
        uint8_t wanted[5000] = {0};
        struct state_ranges old = scattered(&seed, 4, image->layout.scratch, was);
        struct state_ranges new = scattered(&seed, 4, image->layout.scratch, is);
        const struct moves moves = match_state(&old, &new);
        for (uint32_t at = 1; at < image->layout.size; at++)
            before[at] = memory[at] = (uint8_t)(next_random(&seed) >> 8);
        for (size_t i = 0; i < PLC_COUNT(was); i++) {
            if (was[i] != 0 && is[i] != 0) {
                memcpy(wanted + is[i], before + was[i], 2);
                carried++;
            }
        }
        assert_int_equal(try_plan(rig, round % 2 ? LATCH : LATCH "\n", moves, image->crc), PLC_OK);
        assert_memory_equal(memory, wanted, image->layout.scratch);
        free(moves.items);
        free(old.items);
        free(new.items);
    }
    assert_true(carried > 60 * 100);
    rig_free(rig);
}

TEST(a_flash_that_fails_in_the_swap_leaves_the_old_program_with_its_outputs_off)
{
    struct rig *rig = plant_at_work();
    struct rig *twin = plant_at_work();
    struct error error;
    change(twin, OTHERS PLANT);
    rig->cut_at = twin->flash_operations - 6; /* in the state's record, before the event's */
    assert_false(rig_try_online(rig, OTHERS PLANT, &error));
    rig_scan(rig, 1, 1000);
    assert_false(pin(rig, 2));
    assert_string_equal(rig_source(rig), PLANT);
    assert_false(rig->device->state.is_running);
    assert_int_equal(rig->device->state.fault, PLC_FLASH_FAILED);
    rig_free(rig);
    rig_free(twin);
}

TEST(values_handed_to_a_program_that_never_came_do_not_reach_a_later_upload)
{
    struct rig *rig = plant_at_work();
    struct rig *twin = plant_at_work();
    struct error error;
    change(twin, OTHERS PLANT);
    rig->cut_at = twin->flash_operations - 6;
    assert_false(rig_try_online(rig, OTHERS PLANT, &error));
    rig_restart(rig);
    assert_true(rig_try_upload(rig, OTHERS PLANT, &error));
    assert_int_equal(rig_get(rig, "B7.count"), 0);
    rig_free(rig);
    rig_free(twin);
}

RUN_TESTS(CASE(unchanged_blocks_go_on_and_no_output_flickers),
          CASE(a_new_parameter_counts_at_once_and_a_new_type_starts_afresh),
          CASE(an_output_that_loses_its_wire_goes_off),
          CASE(forces_follow_their_terminals_and_hide_the_same_value),
          CASE(carried_retentive_values_outlive_a_power_cut_without_warning),
          CASE(a_stopped_device_stays_stopped_and_keeps_its_retentive_values),
          CASE(the_boards_trains_and_counters_go_on_unless_their_block_is_gone),
          CASE(a_bad_plan_is_refused_and_changes_nothing),
          CASE(a_block_never_gets_bytes_that_were_not_the_state_of_its_like),
          CASE(chunks_arrive_whatever_their_order_and_overlap),
          CASE(a_flash_that_fails_in_the_swap_leaves_the_old_program_with_its_outputs_off),
          CASE(values_handed_to_a_program_that_never_came_do_not_reach_a_later_upload))
