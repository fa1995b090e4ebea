/* Checks a LADDER section whole, so that the scan needs to check only indexes and counts. */
#include "target_runtime/ladder/instructions.h"
#include "target_runtime/ladder/ladder.h"

struct review {
    struct plc_reader code;
    uint32_t from, to;
};

static bool lies_within(const struct review *review, uint32_t address, uint32_t before,
                        uint32_t size, uint32_t alignment)
{
    return address % alignment == 0 && address >= review->from + before &&
           address + size <= review->to;
}

static bool operand_is_valid(struct review *review, const struct plc_operand_type *spec)
{
    struct plc_reader *code = &review->code;
    const unsigned head = plc_read16(code);
    const unsigned kind = head & PLC_OPERAND_KIND;
    const unsigned detail = head >> PLC_DETAIL_SHIFT & 15;
    if (!(spec->accepts >> kind & 1))
        return false;
    if (kind == PLC_CONSTANT) {
        plc_read_span(code, (size_t)2 * detail);
        return detail == 1 || detail == 2 || detail == 4;
    }
    const uint32_t each = kind == PLC_WORDS || kind == PLC_BITS_OF_WORDS ? 2 : 1;
    const uint32_t address = plc_read16(code);
    const uint32_t reach = head >> PLC_REACH_SHIFT ? head >> PLC_REACH_SHIFT : plc_read16(code);
    const uint32_t before = head & PLC_INDEXED ? plc_read16(code) : 0;
    if (head & PLC_INDEXED && !lies_within(review, plc_read32(code) & UINT16_MAX, 0, 2, 2))
        return false;
    return reach > 0 && lies_within(review, address, before * each, reach * each, each);
}

static enum plc_status verify_instruction(struct review *review)
{
    const unsigned head = plc_read16(&review->code);
    if (head <= PLC_SHORT_RST) {
        const uint32_t address = plc_read16(&review->code);
        return (address == 0 && head < PLC_SHORT_OUT) || lies_within(review, address, 0, 1, 1)
                   ? PLC_OK
                   : PLC_IMAGE_INVALID;
    }
    if (head <= PLC_SHORT_HALT)
        return PLC_OK;
    const struct plc_instruction *type = plc_instruction_of(head & PLC_LADDER_OPCODE);
    if (!type || head > PLC_KNOWN_HEAD)
        return PLC_IMAGE_NEWER;

    const unsigned size = plc_state_size(type, head);
    bool valid = size == 0 || lies_within(review, plc_read16(&review->code), 0, size,
                                          size > 1 ? sizeof(uint32_t) : 1);
    for (unsigned i = 0; valid && plc_has_operand(type, i); i++)
        valid = operand_is_valid(review, &plc_operand_types[type->operand_types[i]]);
    return valid ? PLC_OK : PLC_IMAGE_INVALID;
}

static bool head_is_valid(const struct review *review, const struct plc_ladder *ladder)
{
    return ladder->sequence_count <= PLC_SEQUENCES_MAX &&
           lies_within(review, ladder->state, 0,
                       PLC_LADDER_STATE_SIZE + ladder->sequence_count * PLC_SEQUENCE_SIZE, 4) &&
           lies_within(review, ladder->sm, 0, PLC_SPECIALS, 1) &&
           lies_within(review, ladder->sd, 0, 2 * PLC_SPECIALS, 2) &&
           lies_within(review, ladder->sfd, 0, 2 * PLC_FLASH_SPECIALS, 2);
}

enum plc_status plc_ladder_verify(struct plc_reader section, uint32_t from, uint32_t to)
{
    const struct plc_ladder *ladder = (const void *)plc_read_span(&section, sizeof *ladder).at;
    if (section.failed)
        return PLC_IMAGE_INVALID;
    if (ladder->version < PLC_LADDER_FIRST_VERSION || ladder->version > PLC_LADDER_VERSION)
        return PLC_IMAGE_NEWER;
    plc_read_span(&section, ladder->label_count * sizeof(struct plc_ladder_label));
    struct review review = {section, from, to};
    if (section.failed || section.left % 2 != 0 || section.left / 2 != ladder->code_words ||
        !head_is_valid(&review, ladder))
        return PLC_IMAGE_INVALID;

    uint32_t labels = 0;
    bool ends_in_halt = false;
    while (review.code.left > 0 && !review.code.failed) {
        const uint32_t offset = ladder->code_words - (uint32_t)review.code.left / 2;
        while (labels < ladder->label_count && plc_labels_of(ladder)[labels].offset == offset)
            labels++;
        ends_in_halt = plc_le16(review.code.at) == PLC_SHORT_HALT;
        const enum plc_status status = verify_instruction(&review);
        if (status != PLC_OK)
            return status;
    }
    return ends_in_halt && labels == ladder->label_count ? PLC_OK : PLC_IMAGE_INVALID;
}
