#include "codec/source.h"

#include <string.h>

#include "codec/parse.h"
#include "codec/text/file.h"
#include "codec/text/patch.h"
#include "model/duration.h"
#include "model/signal.h"
#include "model/support/memory.h"

struct source *source_of(struct text bytes)
{
    struct source *source = allocate(1, sizeof *source);
    source->bytes = bytes;
    document_read(&source->document, &source->bytes, &source->findings);
    parse_program(&source->document, &source->program, &source->findings);
    findings_sort(&source->findings);
    return source;
}

struct source *source_load(const char *path, struct error *error)
{
    struct text bytes;
    return file_read(path, &bytes, error) ? source_of(bytes) : NULL;
}

void source_free(struct source *source)
{
    if (!source)
        return;
    findings_free(&source->findings);
    program_free(&source->program);
    document_free(&source->document);
    text_free(&source->bytes);
    free(source);
}

static int by_line(const void *line, const void *section)
{
    return COMPARE(*(const unsigned *)line, ((const struct section *)section)->line);
}

static void patch_in(struct patch *patch, const struct block *block, const struct edit *edit)
{
    const struct document *document = patch->document;
    const struct section *section = bsearch(&block->line, document->sections,
                                            document->section_count, sizeof *section, by_line);
    const struct plc_field *field = &block->type->fields[edit->field];
    if (field->format == PLC_TEXT) {
        if (strcmp(edit->text, line_text(block, edit->field)) != 0)
            patch_set_quoted(patch, section, field->name, edit->text);
    } else if (edit->value.number != block->settings[edit->field].value.number) {
        const struct word value =
            field->format == PLC_TIME
                ? duration_text_in_base((uint64_t)edit->value.number, edit->value.base)
                : value_text(field, edit->value);
        patch_set(patch, section, field->name, value.text);
    }
}

struct source *source_edited(const struct source *source, const struct edit *edits, size_t count)
{
    struct patch patch = {.document = &source->document};
    for (size_t i = 0; i < count; i++)
        patch_in(&patch, program_block(&source->program, edits[i].block), &edits[i]);
    if (patch.count > 0)
        return source_of(patch_finish(&patch));

    struct text copy = {0};
    text_add(&copy, source->bytes.data, source->bytes.size);
    return source_of(copy);
}
