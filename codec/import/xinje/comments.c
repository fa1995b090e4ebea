#include "codec/import/xinje/comments.h"

#include <string.h>

#include "codec/import/writer/namer.h"
#include "codec/parser/instructions.h"
#include "model/program/names.h"
#include "model/support/memory.h"

#define NO_DEVICE UINT64_MAX
/* More than any editor shows, and few enough to name at once. */
#define COMMENTS_MAX 100000U

/* "d010.3" gives D10.3. Empty for anything but a device or a bit of one. */
static struct word spelling_of(const char *text, const struct xc *xc)
{
    struct device_name name;
    const char *rest = device_name_read(text, &name);
    if (!rest || (*rest && (*rest != '.' || rest[1 + strspn(rest + 1, DIGITS)])) ||
        (xc && !rename_for_xd(xc, &name)))
        return (struct word){""};
    return word_of("%s%s", device_name_text(&name).text, rest);
}

void add_comment(struct device_comments *comments, const char *device, const char *text)
{
    struct device_comment comment = {copy_string(device), .order = comments->count};
    text_add(&comment.text, text, strlen(text));
    APPEND(comments->items, comments->count, comment);
}

/* XCPPro puts its own words on some 400 special devices into every project. */
static bool take_comment(struct device_comments *comments, const struct xc *xc, const char *device,
                         const char *text)
{
    struct device_name name;
    const bool is_stock = xc && device_name_read(device, &name) && is_xc_special(&name);
    const struct word spelled = spelling_of(device, xc);
    comments->stock_count += is_stock ? 1 : 0;
    if (!is_stock)
        add_comment(comments, spelled.text[0] ? spelled.text : word_of("%s", device).text, text);
    return !is_stock;
}

/* A line is "device:text". Any other goes on with the comment before it. */
static void take_lines(struct device_comments *comments, const struct xc *xc, const char *lines)
{
    bool goes_on = false;
    while (*(lines += strspn(lines, "\r\n")) && comments->count <= COMMENTS_MAX) {
        const size_t size = strcspn(lines, "\r\n");
        char *line = copy_span(lines, size);
        char *colon = strchr(line, ':');
        struct device_name name;
        const char *rest = device_name_read(line, &name);
        if (colon && rest && strchr(":.[", *rest)) {
            *colon = '\0';
            goes_on = take_comment(comments, xc, line, colon + 1);
        } else if (goes_on) {
            text_print(&comments->items[comments->count - 1].text, " %s", line);
        } else {
            goes_on = take_comment(comments, xc, "", line);
        }
        free(line);
        lines += size;
    }
}

bool read_comments(struct device_comments *comments, const struct controller *controller,
                   const struct xc *xc, struct error *error)
{
    struct xml *file = NULL;
    if (!read_controller_file(controller, "regcomment.xmd", &file, error))
        return false;
    for (const struct xml *each = xml_first(file, "RegComments"); each; each = each->next)
        take_comment(comments, xc, xml_text(each, "RegName"), xml_text(each, "Comment"));
    take_lines(comments, xc, xml_text(file, "CompressRegComments"));
    xml_free(file);
    return comments->count <= COMMENTS_MAX ||
           FAIL_INPUT(error, "the project has comments on over %u devices; check that it is sound",
                      COMMENTS_MAX);
}

static uint64_t ranking_of(const struct model *model, const char *device)
{
    const struct word whole = take_word(&device, ".");
    struct signal signal = {.kind = SIGNAL_TERMINAL};
    struct error ignored;
    if (!spelling_of(whole.text, NULL).text[0] ||
        !(terminal_find(model, whole.text, &signal.area, &signal.index) ||
          (packed_find(model, whole.text, &signal) && view_fits(&signal, &ignored))) ||
        (*device && !view_read(device, &signal, &ignored)))
        return NO_DEVICE;
    return (uint64_t)(signal.area - model->areas) << 48 | (uint64_t)signal.index << 8 |
           (signal.view.cast == CAST_BIT ? signal.view.bit + 1U : 0);
}

static int by_ranking(const void *left, const void *right)
{
    const struct device_comment *a = left;
    const struct device_comment *b = right;
    return a->ranking != b->ranking ? COMPARE(a->ranking, b->ranking) : COMPARE(a->order, b->order);
}

static int by_device(const void *left, const void *right)
{
    return strcmp(((const struct device_comment *)left)->device,
                  ((const struct device_comment *)right)->device);
}

static int by_device_and_order(const void *left, const void *right)
{
    return by_device(left, right) != 0 ? by_device(left, right) : by_ranking(left, right);
}

/* A name comes first in a listing, so a contactor called K1 would replace every constant K1. */
static bool hides_operand(const struct model *model, const char *name)
{
    struct literal literal;
    struct signal signal = {0};
    terminal_find(model, name, &signal.area, &signal.index);
    if (!signal.area)
        packed_find(model, name, &signal);
    return signal.area || literal_read(name, false, &literal) || is_label_shaped(name);
}

static struct word name_for(struct namer *namer, const char *text, const char *device)
{
    /* "Jog+" and "Jog-" differ in nothing else. */
    const size_t size = strlen(text);
    const bool has_sign = size > 1 && size < NAME_SIZE_MAX && strchr("+-", text[size - 1]) &&
                          text[size - 2] != text[size - 1];
    const struct word signed_text =
        word_of("%s %s", text, text[size - 1] == '+' ? "plus" : "minus");
    struct word name = take_name(namer, has_sign ? signed_text.text : text, device);
    if (hides_operand(namer->taken.model, name.text))
        name = take_name(namer, word_of("%s %s", name.text, device).text, device);
    return hides_operand(namer->taken.model, name.text) ? (struct word){""} : name;
}

static void write_name(struct translation *out, struct namer *namer, struct device_comment *comment,
                       const char *text)
{
    const struct word name =
        comment->ranking == NO_DEVICE ? (struct word){""} : name_for(namer, text, comment->device);
    if (name.text[0]) {
        comment->name = copy_string(name.text);
        write_entry(out, name.text, comment->device, name_says_all(name.text, text) ? NULL : text);
    } else {
        write_line(out, "; %s%s%s", comment->device, comment->device[0] ? ": " : "", text);
    }
}

void write_names(struct translation *out, struct device_comments *comments,
                 const struct model *model)
{
    struct namer namer = namer_of(&xinje_dialect, model);
    bool has_section = false;
    for (size_t i = 0; i < comments->count; i++)
        comments->items[i].ranking = ranking_of(model, comments->items[i].device);
    sort(comments->items, comments->count, sizeof *comments->items, by_ranking);
    for (size_t i = 0; i < comments->count; i++) {
        char *text = one_line_copy(text_string(&comments->items[i].text));
        if (text[0] && !has_section) {
            write_break(out);
            write_line(out, "[names]");
            has_section = true;
        }
        if (text[0])
            write_name(out, &namer, &comments->items[i], text);
        free(text);
    }
    if (comments->stock_count > 0) {
        write_break(out);
        write_line(out, "; The editor's comments on %zu of the XC's special devices are left out.",
                   comments->stock_count);
    }
    sort(comments->items, comments->count, sizeof *comments->items, by_device_and_order);
    namer_free(&namer);
}

const char *name_for_operand(const struct device_comments *comments, const char *operand)
{
    struct word device = spelling_of(operand, NULL);
    const struct device_comment key = {.device = device.text};
    const struct device_comment *comment =
        device.text[0] && comments->count > 0
            ? bsearch(&key, comments->items, comments->count, sizeof key, by_device)
            : NULL;
    return comment ? comment->name : NULL;
}

void comments_free(struct device_comments *comments)
{
    for (size_t i = 0; i < comments->count; i++) {
        free(comments->items[i].device);
        free(comments->items[i].name);
        text_free(&comments->items[i].text);
    }
    free(comments->items);
    *comments = (struct device_comments){0};
}
