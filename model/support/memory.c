#include "model/support/memory.h"

#include <string.h>

static void *checked(void *block)
{
    if (!block)
        abort();
    return block;
}

void *allocate(size_t count, size_t size)
{
    return checked(calloc(count > 0 ? count : 1, size));
}

void *reallocate(void *block, size_t size)
{
    return checked(realloc(block, size));
}

char *copy_span(const char *start, size_t size)
{
    return checked(strndup(start, size));
}

char *copy_string(const char *string)
{
    return checked(strdup(string));
}

void *grown(void *items, size_t count, size_t item_size)
{
    /* The capacity is always the next power of two, so it need not be kept. */
    if (count == 0)
        return reallocate(items, item_size);
    return (count & (count - 1)) == 0 ? reallocate(items, 2 * count * item_size) : items;
}

void sort(void *items, size_t count, size_t item_size, int (*compare)(const void *, const void *))
{
    if (count > 0)
        qsort(items, count, item_size, compare);
}
