/*
 * replay BUNDLE FILE...: bundles the images for in_qemu.c, and prints two lines for each program:
 * on a full port, and on a plain one.
 */
#include <stdio.h>

#include "codec/compiler/compile.h"
#include "tests/boards/replay/replay.h"

static void add_size(FILE *bundle, uint32_t size)
{
    fwrite(&size, sizeof size, 1, bundle);
}

static bool add_program(FILE *bundle, const char *path)
{
    struct error error = {0};
    struct image image = {0};
    struct source *source = source_load(path, &error);
    const bool is_valid = source && source_is_valid(source) && compile(source, &image, &error);
    if (is_valid) {
        add_size(bundle, image.view.size);
        fwrite(image.view.bytes, image.view.size, 1, bundle);
        fputs(replay(image.view.bytes, image.view.size, false), stdout);
        fputs(replay(image.view.bytes, image.view.size, true), stdout);
    } else {
        fprintf(stderr, "%s does not compile\n", path);
    }
    text_free(&image.bytes);
    if (source)
        source_free(source);
    return is_valid;
}

int main(int count, char **words)
{
    FILE *bundle = count > 1 ? fopen(words[1], "wb") : NULL;
    if (!bundle)
        return 2;
    bool is_valid = true;
    for (int i = 2; i < count; i++)
        is_valid &= add_program(bundle, words[i]);
    add_size(bundle, 0);
    return fclose(bundle) == 0 && is_valid ? 0 : 1;
}
