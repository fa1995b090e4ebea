#include "codec/source.h"

#include "codec/parser/parse.h"
#include "codec/text/file.h"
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
