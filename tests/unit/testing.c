#include "tests/unit/testing.h"

void assert_contains(const char *text, const char *part)
{
    if (!strstr(text, part))
        fail_msg("'%s' does not contain '%s'", text, part);
}

struct source *source_of_bytes(const void *bytes, size_t size)
{
    struct text copy = {0};
    text_add(&copy, bytes, size);
    return source_of(copy);
}

struct source *source_of_string(const char *text)
{
    return source_of_bytes(text, strlen(text));
}

struct image image_of(const char *text)
{
    struct source *source = source_of_string(text);
    struct image image;
    struct error error;
    for (size_t i = 0; i < source->findings.count; i++) {
        if (source->findings.items[i].is_fault)
            fail_msg("line %u: %s", source->findings.items[i].line,
                     source->findings.items[i].message);
    }
    assert_true(compile(source, &image, &error));
    source_free(source);
    return image;
}

uint32_t next_random(uint32_t *seed)
{
    *seed = *seed * 1664525U + 1013904223U;
    return *seed >> 8;
}
