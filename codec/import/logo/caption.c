#include "codec/import/logo/caption.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "codec/import/logo/annotations.h"

#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

static struct word trimmed(const char *start, size_t size)
{
    for (; size > 0 && isspace((unsigned char)*start); size--)
        start++;
    while (size > 0 && isspace((unsigned char)start[size - 1]))
        size--;
    return word_of_span(start, size);
}

/* Weekdays and unset times end in dashes too, but have neither a label nor a digit. */
static void take_protection(struct caption *caption, bool has_label, char *value)
{
    const size_t size = strlen(value);
    if (size == 0 || !strchr("+-", value[size - 1]))
        return;
    if (size == 1
            ? !has_label
            : isalnum((unsigned char)value[size - 2]) && (has_label || strpbrk(value, DIGITS))) {
        caption->protection[0] = value[size - 1];
        value[size - 1] = '\0';
    }
}

struct caption caption_of(const struct java_object *figure)
{
    struct caption caption = {0};
    const char *rest = annotation_text(figure, "ParameterTextFigure");
    while (*rest && caption.count < CAPTION_ROWS_MAX) {
        const struct word row = take_word(&rest, "\n");
        const char *equals = strchr(row.text, '=');
        const char *start = equals ? equals + 1 : row.text;
        struct word value = trimmed(start, strlen(start));
        take_protection(&caption, equals != NULL, value.text);
        caption.rows[caption.count].label =
            trimmed(row.text, equals ? (size_t)(equals - row.text) : 0);
        caption.rows[caption.count].value = value;
        caption.count += value.text[0] ? 1 : 0;
    }
    return caption;
}

const char *caption_value(const struct caption *caption, const char *label)
{
    int place = 0;
    for (unsigned i = 0; i < caption->count; i++) {
        const char *own = caption->rows[i].label.text;
        const bool matches =
            own[0] ? same_name(own, label) || (label[0] == '*' && own[strlen(own) - 1] == label[1])
                   : ++place == label[0] - '0';
        if (matches)
            return caption->rows[i].value.text;
    }
    return "";
}

/* Gains are drawn as Java prints them: 1.0 for 1.00. */
static bool is_same_number(const char *a, const char *b)
{
    char *a_end = NULL;
    char *b_end = NULL;
    const double difference = strtod(a, &a_end) - strtod(b, &b_end);
    return a_end > a && b_end > b && difference < 0.005 && difference > -0.005 &&
           same_name(a_end, b_end);
}

void check_drawn(struct lines *lines, const char *key, const char *expected, const char *drawn)
{
    /* A ladder calls B2 T002, C002 or SF002. */
    const size_t prefix = strspn(expected, LETTERS);
    const size_t drawn_prefix = strspn(drawn, LETTERS);
    if (drawn[0] && !same_name(expected, drawn) &&
        !((prefix > 0) == (drawn_prefix > 0) &&
          is_same_number(expected + prefix, drawn + drawn_prefix)))
        add_remark(
            lines, LINE_INFERENCE,
            "mismatch in %s: the stored value reads as %s, but the project's drawing shows %s", key,
            expected, drawn);
}
