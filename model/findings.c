#include "model/findings.h"

#include "model/support/memory.h"

PRINTF_LIKE(4, 0)
static void add(struct findings *findings, unsigned line, bool is_fault, const char *format,
                va_list values)
{
    if (findings_are_full(findings))
        return;
    struct text message = {0};
    text_vprint(&message, format, values);
    findings->fault_count += is_fault ? 1 : 0;
    if (findings_are_full(findings))
        text_print(&message, " (that is %u faults, so the check ends here)", FAULT_LIMIT);
    const struct finding finding = {line, findings->count, is_fault, text_take(&message)};
    APPEND(findings->items, findings->count, finding);
}

void add_fault(struct findings *findings, unsigned line, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    add(findings, line, true, format, values);
    va_end(values);
}

void add_warning(struct findings *findings, unsigned line, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    add(findings, line, false, format, values);
    va_end(values);
}

static int by_line(const void *left, const void *right)
{
    const struct finding *a = left;
    const struct finding *b = right;
    return a->line != b->line ? COMPARE(a->line, b->line) : COMPARE(a->order, b->order);
}

void findings_sort(struct findings *findings)
{
    sort(findings->items, findings->count, sizeof *findings->items, by_line);
}

void findings_free(struct findings *findings)
{
    for (size_t i = 0; i < findings->count; i++)
        free(findings->items[i].message);
    free(findings->items);
    *findings = (struct findings){0};
}
