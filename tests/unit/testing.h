/* cmocka, and what most tests need beside it. */
#ifndef TESTS_UNIT_TESTING_H
#define TESTS_UNIT_TESTING_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "codec/compiler/compile.h"

#define TEST(name) static void name(void **state)
#define RUN_TESTS(...)                                                                             \
    int main(void)                                                                                 \
    {                                                                                              \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                                           \
        return cmocka_run_group_tests(tests, NULL, NULL);                                          \
    }
#define CASE cmocka_unit_test

void assert_contains(const char *text, const char *part);

struct source *source_of_bytes(const void *bytes, size_t size);
struct source *source_of_string(const char *text);
/* The program must have no faults. */
struct image image_of(const char *text);

/* A fixed sequence, so that a failure can be repeated. */
uint32_t next_random(uint32_t *seed);

#endif
