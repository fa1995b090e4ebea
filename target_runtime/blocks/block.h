/*
 * What a block type is: its pins, fields and step function. The parser, the checker, the keypad
 * editor, the screens and the manual all read these entries.
 *
 * Images and stored edits depend on an entry's layout. Once released, its pins, the size of its
 * data and the index and offset of each field stay; a new field goes last, in a spare byte.
 */
#ifndef PLC_BLOCKS_BLOCK_H
#define PLC_BLOCKS_BLOCK_H

#include "target_runtime/base/bytes.h"
#include "target_runtime/base/value.h"

/* Words for people cost flash that a board cannot spare. */
#ifdef PLC_WITHOUT_DOCS
#define PLC_DOC(text) NULL
#else
#define PLC_DOC(text) text
#endif

enum plc_pin_flag {
    PLC_PIN_OPEN_HIGH = 1, /* reads 1 while unwired, not 0 */
    PLC_PIN_NEEDED = 2,    /* the block is pointless without it */
};

struct plc_pin {
    const char *name;
    uint8_t flags;
    const char *doc;
};

enum plc_role {
    PLC_PARAMETER, /* set by the file; a change on the device is kept */
    PLC_ACTUAL,    /* set by the block */
    PLC_ADJUSTABLE /* set by the block, but people may correct it */
};

enum plc_format {
    PLC_NUMBER,
    PLC_SCALED,     /* a number; `companion` holds the decimals that a message shows */
    PLC_HUNDREDTHS, /* 100 is written 1.00 */
    PLC_TIME,       /* milliseconds; `companion` holds the time base */
    PLC_CHOICE,     /* an index into `choices` */
    PLC_TEXT        /* a message line, which stays in flash */
};

/* A parameter or an actual value. */
struct plc_field {
    const char *name;
    const char *label;          /* on the keypad, before the '=' */
    const char *const *choices; /* max + 1 of them */
    const char *doc;
    int32_t min;
    uint32_t max;
    int32_t initial; /* when the file leaves it out */
    uint8_t role, format, type;
    uint8_t offset, companion; /* into the block's data */
};

/* What a step function may see besides its own data. */
struct plc_step {
    const uint8_t *memory;
    const uint16_t *word_pins; /* operands; read them with plc_word_pin */
    uint32_t elapsed_ms;       /* since the last scan */
    uint32_t now_ms;           /* since power-up; wraps */
};

struct plc_block_type {
    const char *name;
    const char *aliases; /* vendors' spellings, split by blanks */
    const char *doc;

    /* Bit i of `pins` is bit pin i. Returns the output, q. Must bear any parameter being 0. */
    bool (*step)(void *data, uint32_t pins, const struct plc_step *step);
    /* Optional: sets up state that does not start as zeros. The parameters are in place. */
    void (*start)(void *data);

    const struct plc_pin *bit_pins, *word_pins;
    const struct plc_field *fields;
    uint8_t bit_pin_count, word_pin_count, field_count;

    /* The data is parameters first, then from `state_offset` on what STOP clears. */
    uint8_t data_size, state_offset;
    bool can_retain;
};

#define PLC_BIT_PINS(array) .bit_pins = (array), .bit_pin_count = PLC_COUNT(array)
#define PLC_WORD_PINS(array) .word_pins = (array), .word_pin_count = PLC_COUNT(array)
#define PLC_FIELDS(array) .fields = (array), .field_count = PLC_COUNT(array)
#define PLC_DATA(data, first_state)                                                                \
    .data_size = (sizeof(data) + 3) / 4 * 4, .state_offset = offsetof(data, first_state)

/* Parts of a field's initializer. The member's C type picks the stored type. */
#define PLC_MEMBER(data, member)                                                                   \
    .offset = offsetof(data, member), .type = _Generic(((data *)0)->member, uint8_t                \
                                                       : PLC_U8, int32_t                           \
                                                       : PLC_I32, uint32_t                         \
                                                       : PLC_U32)
#define PLC_TIME_MEMBER(data, member, base)                                                        \
    PLC_MEMBER(data, member), .format = PLC_TIME, .companion = offsetof(data, base),               \
                              .max = PLC_TIME_MAX
#define PLC_CHOICES(array) .format = PLC_CHOICE, .choices = (array), .max = PLC_COUNT(array) - 1

static inline unsigned plc_pin_count(const struct plc_block_type *type)
{
    return (unsigned)type->bit_pin_count + type->word_pin_count;
}

/* Bit pins are numbered first, then word pins. */
static inline const struct plc_pin *plc_pin_at(const struct plc_block_type *type, unsigned index)
{
    return index < type->bit_pin_count ? &type->bit_pins[index]
                                       : &type->word_pins[index - type->bit_pin_count];
}

static inline bool plc_field_allows(const struct plc_field *field, int64_t value)
{
    return value >= field->min && value <= field->max;
}

/* A word operand is an even address, plus this where the word has 16 bits instead of 32. */
#define PLC_OPERAND_SHORT 1U

static inline int32_t plc_word_pin(const struct plc_step *step, unsigned index)
{
    const uint16_t operand = step->word_pins[index];
    const uint8_t *at = step->memory + (operand & ~PLC_OPERAND_SHORT);
    return operand & PLC_OPERAND_SHORT ? (int16_t)plc_le16(at) : (int32_t)plc_le32(at);
}

/* True in the one scan in which `level` goes high. High in the first scan counts as an edge. */
static inline bool plc_rose(uint8_t *last, bool level)
{
    const bool rose = level && !*last;
    *last = level;
    return rose;
}

#endif
