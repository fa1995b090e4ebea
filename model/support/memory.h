/* Heap memory on the host. Running out of it aborts, so no caller checks. */
#ifndef MODEL_SUPPORT_MEMORY_H
#define MODEL_SUPPORT_MEMORY_H

#include <stddef.h>
#include <stdlib.h>

/* Zeroed. */
void *allocate(size_t count, size_t size) __attribute__((returns_nonnull));
void *reallocate(void *block, size_t size) __attribute__((returns_nonnull));
char *copy_span(const char *start, size_t size) __attribute__((returns_nonnull));
char *copy_string(const char *string) __attribute__((returns_nonnull));

/* Makes room for one more item, in an array that has only ever grown this way. */
void *grown(void *items, size_t count, size_t item_size) __attribute__((returns_nonnull));

#define APPEND(items, count, ...)                                                                  \
    ((items) = grown((items), (count), sizeof *(items)), (items)[(count)++] = __VA_ARGS__)

/* qsort, which must not be given a null array even if that is empty. */
void sort(void *items, size_t count, size_t item_size, int (*compare)(const void *, const void *));

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

#endif
