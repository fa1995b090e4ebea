#include "codec/import/logo/annotations.h"

#include <string.h>

#include "model/support/memory.h"

/* On the sheet, a block is 24 wide and 34 high. */
#define NEAR 55
#define LARGEST_TEXT_SIZE 14 /* larger type is a heading */
#define USUAL_TEXT_SIZE 12
#define NOTES_PLACED_MAX 2000U

struct box {
    int64_t left, top, right, bottom;
};

struct anchor {
    struct box box;
    struct text *notes;
};

struct note {
    struct box box;
    size_t order;
    const char *text;
    bool is_heading;
};

struct sheet {
    struct anchor *anchors;
    struct note *notes;
    size_t anchor_count, note_count;
};

const char *annotation_text(const struct java_object *figure, const char *class_name)
{
    const struct java_list parts = java_list_at(figure, "fFigures");
    for (size_t i = 0; i < parts.count; i++) {
        if (is_of_class(java_item(parts, i), class_name))
            return java_text(java_item(parts, i), "fWholeText");
    }
    return "";
}

static void add_paragraph(struct text *text, const char *paragraph)
{
    if (paragraph[strspn(paragraph, BLANKS "\r\n")])
        text_print(text, "%s\n", paragraph);
}

/* The editor's own label for a terminal is a check on our reading of its class and number. */
static void check_label(struct terminal *terminal, const struct java_object *figure)
{
    const struct word label = label_at_start(annotation_text(figure, "BlockTextFigure"));
    const struct word plain =
        word_of("%s%d", terminal->class->prefix, java_integer(terminal->block, "fBlockNumber", 0));
    if (terminal->block && strpbrk(label.text, DIGITS) && terminal->wire.count == 0 &&
        !same_name(label.text, terminal->label.text) && !same_name(label.text, plain.text))
        add_remark(&terminal->wire, LINE_INFERENCE, "the project's drawing calls it %s",
                   label.text);
}

/* Returns where the notes near it go. In a ladder, every contact repeats its terminal's comment. */
static struct text *read_block_annotation(struct drawing *drawing, const struct java_object *figure)
{
    const struct java_object *block = java_object_at(figure, "fBlock");
    const char *comment = java_text(figure, "fCommentParameter.fText");
    const bool is_contact = is_of_class(block, CONTACT_CLASSES);
    if (is_contact)
        block = java_object_at(block, WATCHED_BLOCK);
    struct element *element = element_of(drawing, block);
    struct terminal *terminal = terminal_of(drawing, block);
    if (terminal) {
        if (terminal->description.size == 0)
            add_paragraph(&terminal->description, comment);
        terminal->figure = figure;
        check_label(terminal, figure);
        return &terminal->notes;
    }
    if (element && !is_contact && !element->figure) {
        element->figure = figure;
        add_paragraph(&element->comment, comment);
    }
    if (!element && comment[0])
        text_print(&drawing->notes, "%.20s: %s\n", annotation_text(figure, "BlockTextFigure"),
                   comment);
    return element ? &element->comment : NULL;
}

static void add_anchor(struct sheet *sheet, const struct java_object *figure, struct text *notes)
{
    const struct java_object *icon = java_item(java_list_at(figure, "fFigures"), 0);
    const struct java_object *place = java_object_at(icon, "fDisplayBox");
    const int64_t x = java_integer(place, "x", 0);
    const int64_t y = java_integer(place, "y", 0);
    if (notes && place)
        APPEND(sheet->anchors, sheet->anchor_count,
               (struct anchor){{x, y, x + java_integer(place, "width", 0),
                                y + java_integer(place, "height", 0)},
                               notes});
}

/* Only its corner is stored, so its size is reckoned from its type. */
static void add_note(struct sheet *sheet, const struct java_object *figure)
{
    const char *text = java_text(figure, "fWholeText");
    const int64_t size = java_integer(figure, "fFont.size", USUAL_TEXT_SIZE);
    const int64_t x = java_integer(figure, "fOriginX", 0);
    const int64_t y = java_integer(figure, "fOriginY", 0);
    struct box box = {x, y, x, y};
    for (const char *line = text; *line; line += *line == '\n' ? 1 : 0) {
        const size_t length = strcspn(line, "\n");
        if (x + (int64_t)length * size / 2 > box.right)
            box.right = x + (int64_t)length * size / 2;
        box.bottom += size * 5 / 4;
        line += length;
    }
    APPEND(sheet->notes, sheet->note_count,
           (struct note){box, sheet->note_count, text, size > LARGEST_TEXT_SIZE});
}

static int64_t gap_between(int64_t low_a, int64_t high_a, int64_t low_b, int64_t high_b)
{
    return low_a > high_b ? low_a - high_b : low_b > high_a ? low_b - high_a : 0;
}

static struct text *nearest_to(const struct sheet *sheet, struct box note, struct text *otherwise)
{
    int64_t least = NEAR;
    for (size_t i = 0; i < sheet->anchor_count; i++) {
        const struct box *block = &sheet->anchors[i].box;
        const int64_t distance = gap_between(note.left, note.right, block->left, block->right) +
                                 gap_between(note.top, note.bottom, block->top, block->bottom);
        if (distance < least) {
            least = distance;
            otherwise = sheet->anchors[i].notes;
        }
    }
    return otherwise;
}

static int in_reading_order(const void *left, const void *right)
{
    const struct note *a = left;
    const struct note *b = right;
    if (a->box.top != b->box.top)
        return COMPARE(a->box.top, b->box.top);
    return a->box.left != b->box.left ? COMPARE(a->box.left, b->box.left)
                                      : COMPARE(a->order, b->order);
}

void read_annotations(struct drawing *drawing)
{
    struct sheet sheet = {0};
    const struct java_list figures = java_list_at(&drawing->stream->top, "");
    bool *is_read = allocate(drawing->stream->object_count, sizeof *is_read);
    for (size_t i = 0; i < figures.count; i++) {
        const struct java_object *figure = java_item(figures, i);
        if (java_object_at(figure, "fBlock")) {
            is_read[figure->index] = true;
            add_anchor(&sheet, figure, read_block_annotation(drawing, figure));
        }
    }
    /* A note that a block holds only shows that block's comment, but it can outlive the block. */
    for (size_t i = 0; i < figures.count; i++) {
        const struct java_object *holder = java_object_at(java_item(figures, i), "fObservedFigure");
        if (is_of_class(java_item(figures, i), "CommentTextFigure") &&
            !(holder && is_read[holder->index]))
            add_note(&sheet, java_item(figures, i));
    }
    free(is_read);
    sort(sheet.notes, sheet.note_count, sizeof *sheet.notes, in_reading_order);
    for (size_t i = 0; i < sheet.note_count; i++) {
        const struct note *note = &sheet.notes[i];
        add_paragraph(note->is_heading || i >= NOTES_PLACED_MAX
                          ? &drawing->notes
                          : nearest_to(&sheet, note->box, &drawing->notes),
                      note->text);
    }
    free(sheet.anchors);
    free(sheet.notes);
}
