#include "model/message.h"

#include <string.h>

#include "model/support/memory.h"
#include "target_runtime/base/utf8.h"
#include "target_runtime/panel/figures.h"
#include "target_runtime/panel/grid.h"

/* `rest` starts just after the opening brace. */
static bool read_live(const struct program *program, const struct instance *scope,
                      struct plc_reader *rest, struct piece *piece, struct error *error)
{
    const char *start = (const char *)rest->at;
    const char *end = strchr(start, '}');
    if (!end)
        return FAIL_INPUT(error, "a '{' is not closed; write {SIGNAL}, or {{ for the brace itself");
    plc_read_span(rest, (size_t)(end - start) + 1);

    start += strspn(start, " ");
    while (end > start && end[-1] == ' ')
        end--;
    char *name = copy_span(start, (size_t)(end - start));
    bool valid = signal_read_in(program, scope, name, &piece->live, error);
    if (valid && (piece->live.kind == SIGNAL_NUMBER || signal_is_written(&piece->live)))
        valid = FAIL_INPUT(error, "{%s} has no live value; write it out as text", name);
    free(name);
    return valid;
}

bool message_line_read(const struct program *program, const struct instance *scope,
                       const char *text, struct message_line *line, struct error *error)
{
    *line = (struct message_line){0};
    if (!is_printable(text))
        return FAIL_INPUT(
            error,
            "the text holds a tab, a control character or bytes that are not UTF-8; remove them");
    for (struct plc_reader rest = reader_of_string(text); rest.left > 0;) {
        struct piece piece = {.character = plc_read_utf8(&rest)};
        const bool is_brace = piece.character == '{' || piece.character == '}';
        if (is_brace && *rest.at == piece.character) {
            plc_read8(&rest);
        } else if (piece.character == '{' && !read_live(program, scope, &rest, &piece, error)) {
            message_line_free(line);
            return false;
        }
        APPEND(line->pieces, line->count, piece);
    }
    return true;
}

void message_line_free(struct message_line *line)
{
    free(line->pieces);
    *line = (struct message_line){0};
}

static unsigned fewest_cells(const struct piece *piece)
{
    if (piece->live.kind == SIGNAL_OPEN)
        return plc_cells_of(piece->character);
    static const uint8_t zeros[UINT8_MAX + sizeof(uint32_t)];
    return (unsigned)strlen(plc_field_figure(signal_field(&piece->live), zeros).text);
}

static bool fits(const struct message_line *line, struct error *error)
{
    unsigned cells = 0;
    unsigned inked = 0;
    for (size_t i = 0; i < line->count; i++) {
        cells += fewest_cells(&line->pieces[i]);
        inked = line->pieces[i].character == ' ' ? inked : cells;
    }
    return inked <= PLC_COLUMNS ||
           FAIL_INPUT(error, "the line needs %u columns and the display cuts it at %u; shorten it",
                      inked, PLC_COLUMNS);
}

enum line_verdict message_line_check(const struct program *program, const struct instance *scope,
                                     const char *text, struct error *remark)
{
    struct message_line line;
    if (!message_line_read(program, scope, text, &line, remark))
        return LINE_IS_FAULTY;
    const enum line_verdict verdict = fits(&line, remark) ? LINE_FITS : LINE_IS_CUT;
    message_line_free(&line);
    return verdict;
}
