/* The power goes at every erase and write in turn. The device comes up whole, old or new. */
#include <stdio.h>

#include "tests/unit/rig.h"

#define PROGRAM(name, t)                                                                           \
    "[program]\nname = " name "\n[B1]\ntype = TOND\ntrg = I1\nt = " t                              \
    "\n[B2]\ntype = UDCF\ncnt = I2\nretentive = yes\n"

/* What a user could tell about a device after power-up. */
struct standing {
    struct word name;
    int64_t t, count;
    bool is_running;
};

static struct standing standing_of(struct rig *rig)
{
    struct standing standing = {.t = rig_get(rig, "B1.t"), .count = rig_get(rig, "B2.count")};
    standing.name = word_of("%s", program_of(rig->device->program)->title);
    standing.is_running = rig->device->state.is_running;
    assert_int_equal(rig->device->state.fault, PLC_OK);
    return standing;
}

static bool is_same(struct standing a, struct standing b)
{
    return strcmp(a.name.text, b.name.text) == 0 && a.t == b.t && a.count == b.count &&
           a.is_running == b.is_running;
}

/* `edits` fill the journal, so that among the runs are some in which it changes banks. */
static struct rig *prepared(unsigned edits)
{
    struct rig *rig = rig_running(PROGRAM("first", "1s"));
    struct error error;
    assert_true(rig_try_upload(rig, PROGRAM("second", "2s"), &error));
    for (unsigned i = 0; i < edits; i++) {
        rig_set(rig, "B1.t", 3000 + i);
        rig_set(rig, "B2.count", i);
        rig_scan(rig, 1, 5000000);
    }
    rig_set(rig, "B1.t", 7000);
    rig_set(rig, "B2.count", 77);
    rig_scan(rig, 1, 5000000);
    return rig;
}

static unsigned cut_everywhere(struct rig *rig, void (*act)(struct rig *rig), struct standing after)
{
    static uint8_t flash[RIG_FLASH_SIZE];
    const struct standing before = {{"second"}, 7000, 77, true};
    memcpy(flash, rig->simulator.flash, sizeof flash);
    for (unsigned cuts = 0;; cuts++) {
        memcpy(rig->simulator.flash, flash, sizeof flash);
        rig_restart(rig);
        rig->flash_operations = 0;
        rig->cut_at = cuts / TEAR_COUNT;
        rig->tear = (enum tear)(cuts % TEAR_COUNT);
        act(rig);
        const bool was_cut = rig->flash_operations > rig->cut_at;
        rig_restart(rig);
        const struct standing found = standing_of(rig);
        if (!is_same(found, after) && !(was_cut && is_same(found, before)))
            fail_msg("cut %u left '%s' with t=%d, count=%d", cuts, found.name.text, (int)found.t,
                     (int)found.count);
        if (!was_cut)
            return cuts;

        /* And it can go on from there. */
        rig_set(rig, "B1.t", 1234);
        rig_restart(rig);
        assert_int_equal(rig_get(rig, "B1.t"), 1234);
    }
}

static void try_all(const char *what, void (*act)(struct rig *rig), struct standing after)
{
    unsigned cuts = 0;
    for (unsigned edits = 0; edits < 70; edits++) {
        struct rig *rig = prepared(edits);
        cuts += cut_everywhere(rig, act, after);
        rig_free(rig);
    }
    assert_true(cuts >= 70 * TEAR_COUNT);
    printf("# %u power cuts during %s\n", cuts, what);
}

static void upload(struct rig *rig)
{
    struct error error;
    rig_try_upload(rig, PROGRAM("third", "9s"), &error);
}

TEST(an_upload_is_all_or_nothing)
{
    try_all("an upload", upload, (struct standing){{"third"}, 9000, 0, true});
}

static void edit(struct rig *rig)
{
    struct error error;
    rig_try_set(rig, "B1.t", 8000, &error);
}

TEST(an_edit_is_all_or_nothing)
{
    try_all("an edit", edit, (struct standing){{"second"}, 8000, 77, true});
}

static void roll_back(struct rig *rig)
{
    plc_roll_back(&rig->simulator.plc.engine);
}

TEST(a_rollback_is_all_or_nothing)
{
    try_all("a rollback", roll_back, (struct standing){{"first"}, 1000, 0, true});
}

static void stop(struct rig *rig)
{
    plc_stop(&rig->simulator.plc.engine);
}

TEST(a_stop_is_all_or_nothing)
{
    try_all("a stop", stop, (struct standing){{"second"}, 7000, 77, false});
}

static void count_and_save(struct rig *rig)
{
    rig_set(rig, "B2.count", 78);
    rig_scan(rig, 1, 5000000);
}

TEST(a_retention_save_is_all_or_nothing)
{
    try_all("a retention save", count_and_save, (struct standing){{"second"}, 7000, 78, true});
}

TEST(a_damaged_program_gives_way_to_the_previous_one_in_stop)
{
    struct rig *rig = prepared(0);
    const size_t in_use = (size_t)(rig->simulator.plc.engine.image.bytes - rig->simulator.flash);
    rig->simulator.flash[in_use + 200] ^= 1;
    rig_restart(rig);
    assert_contains(rig_source(rig), "name = first");
    assert_false(rig->device->state.is_running);
    assert_int_equal(rig->device->state.fault, PLC_FELL_BACK);
    rig_free(rig);
}

RUN_TESTS(CASE(an_upload_is_all_or_nothing), CASE(an_edit_is_all_or_nothing),
          CASE(a_rollback_is_all_or_nothing), CASE(a_stop_is_all_or_nothing),
          CASE(a_retention_save_is_all_or_nothing),
          CASE(a_damaged_program_gives_way_to_the_previous_one_in_stop))
