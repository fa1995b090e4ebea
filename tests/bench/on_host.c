/*
 * scan FILE TRIAL FORCED BLOCKS: scans FILE in the simulator, prints a digest of its outputs, and
 * writes TRIAL for in_qemu.c. The first BLOCKS blocks must agree with straight_scan in every scan.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "codec/compiler/compile.h"
#include "target_runtime/ports/hosted/pulses.h"
#include "target_runtime/ports/simulator/simulator.h"
#include "tests/bench/straight.h"

static struct plc_simulator simulator;

static _Noreturn void give_up(const char *reason)
{
    fprintf(stderr, "scan: %s\n", reason);
    exit(1);
}

static void write_trial(const char *path, const struct plc_image *image, bool is_forced)
{
    const struct trial trial = {is_forced, image->size};
    FILE *file = fopen(path, "wb");
    if (!file || fwrite(&trial, sizeof trial, 1, file) != 1 ||
        fwrite(image->bytes, image->size, 1, file) != 1 || fclose(file) != 0)
        give_up("the trial cannot be written");
}

/* With no journal, the runtime salvages the image in the first slot. */
static void load(const struct plc_image *image)
{
    plc_simulator_init(&simulator);
    memset(simulator.flash, 0xFF, sizeof simulator.flash);
    memcpy(simulator.flash, image->bytes, image->size);
    plc_start(&simulator.plc, &simulator.hosted.port);
}

static uint32_t run_scans(bool is_forced, size_t blocks)
{
    static uint8_t straight[PLC_MEMORY_MAX];
    const struct plc_engine *engine = &simulator.plc.engine;
    struct inputs inputs = {0};
    uint32_t digest = 0;
    for (unsigned scan = 0; scan < SCANS; scan++) {
        trial_draw(&inputs);
        for (unsigned i = 0; i < INPUTS; i++)
            plc_hosted_set_level(&simulator.hosted, i, inputs.bits[i]);
        memcpy(simulator.hosted.inputs.words, inputs.words, sizeof inputs.words);
        plc_simulator_step(&simulator, 1000 * CYCLE_MS);
        digest = trial_digest(digest, engine);
        if (blocks == 0)
            continue;
        inputs.bits[0] |= is_forced;
        straight_scan(&inputs, straight);
        if (memcmp(straight + 1, engine->memory + PLC_OUTPUT_ADDRESS(1), blocks) != 0)
            give_up("the runtime and the straight-line C disagree");
    }
    return digest;
}

int main(int count, char **words)
{
    if (count != 5)
        give_up("usage: scan FILE TRIAL FORCED BLOCKS");
    const bool is_forced = words[3][0] == '1';
    struct error error = {0};
    struct image image = {0};
    struct source *source = source_load(words[1], &error);
    if (!source || !source_is_valid(source) || !compile(source, &image, &error))
        give_up("the program does not compile");
    write_trial(words[2], &image.view, is_forced);
    load(&image.view);
    if (!trial_begin(&simulator.plc.engine, is_forced))
        give_up("the program does not run");
    printf("%u %u\n", (unsigned)SCANS, run_scans(is_forced, strtoul(words[4], NULL, 10)));
    text_free(&image.bytes);
    source_free(source);
    return 0;
}
