/*
 * What an instruction can ask of an operand. The scan, the checker and the compiler work out from
 * this one table what may stand there, and how many devices it takes.
 */
#ifndef PLC_LADDER_OPERAND_TYPES_H
#define PLC_LADDER_OPERAND_TYPES_H

#include <stdbool.h>

#include "target_runtime/ladder/format.h"

enum plc_accepts {
    PLC_TAKES_CONSTANT = 1 << PLC_CONSTANT,
    PLC_TAKES_REGISTER = 1 << PLC_WORDS,
    PLC_TAKES_WORD = PLC_TAKES_REGISTER | 1 << PLC_PACKED,
    PLC_TAKES_NUMBER = PLC_TAKES_CONSTANT | PLC_TAKES_WORD,
    PLC_TAKES_RELAY = 1 << PLC_BITS_AT,
    PLC_TAKES_BIT = PLC_TAKES_RELAY | 1 << PLC_BITS_OF_WORDS,
};

/* How its size goes with the instruction's counts. */
enum plc_extent {
    PLC_FIXED_SIZE,
    PLC_BY_COUNT,
    PLC_BY_SECOND_COUNT,
    PLC_BY_HALF_COUNT,
    PLC_BY_QUARTER_COUNT,
    PLC_BY_POWER,   /* 2 to the count */
    PLC_TO_LAST,    /* up to the instruction's second operand */
    PLC_OPEN_ENDED, /* its size at least; the instruction finds out the rest */
};

enum plc_operand_flag {
    PLC_WRITES = 1,
    PLC_WIDE = 2,   /* its size is so many times the instruction's width */
    PLC_FLOATS = 4, /* so a constant is converted */
    PLC_COUNTS = 8,
    PLC_CLIPS = 16,    /* the count is cut down to what the device has */
    PLC_IMPLICIT = 32, /* the compiler supplies it */
    PLC_UNINDEXED = 64,
};

#define PLC_OUT (PLC_WRITES | PLC_WIDE)
#define PLC_ITSELF (PLC_WRITES | PLC_UNINDEXED)

/* X(name, accepts, size, extent, flags, as the manual pages write it, the only devices or "") */
#define PLC_OPERAND_TYPES(X)                                                                       \
    X(NONE, 0, 0, FIXED_SIZE, 0, "", "")                                                           \
    X(BIT, BIT, 1, FIXED_SIZE, 0, "bit", "")                                                       \
    X(COIL, BIT, 1, FIXED_SIZE, PLC_WRITES, "coil", "")                                            \
    X(COILS3, BIT, 3, FIXED_SIZE, PLC_WRITES, "coil*3", "")                                        \
    X(INPUT, RELAY, 1, FIXED_SIZE, PLC_UNINDEXED, "X", "X")                                        \
    X(OUTPUT, RELAY, 1, FIXED_SIZE, PLC_ITSELF, "Y", "Y")                                          \
    X(STEP, RELAY, 1, FIXED_SIZE, PLC_ITSELF, "S", "S HS")                                         \
    X(TIMER, RELAY, 1, FIXED_SIZE, PLC_ITSELF, "T", "T HT")                                        \
    X(COUNTER, RELAY, 1, FIXED_SIZE, PLC_ITSELF, "C", "C HC")                                      \
    X(FAST, RELAY, 1, FIXED_SIZE, PLC_ITSELF, "HSC", "HSC")                                        \
    X(PRECISE, RELAY, 1, FIXED_SIZE, PLC_ITSELF, "ET", "ET")                                       \
    X(SEMAPHORE, RELAY, 1, FIXED_SIZE, PLC_WRITES, "SEM", "SEM")                                   \
    X(SKIPPER, RELAY, 1, FIXED_SIZE, 0, "M|X", "M HM SM X")                                        \
    X(BASE, CONSTANT, 1, FIXED_SIZE, 0, "K1|K10|K100", "")                                         \
    X(BOARD, CONSTANT, 1, FIXED_SIZE, 0, "K20000", "")                                             \
    X(LABEL, CONSTANT, 2, FIXED_SIZE, 0, "P", "")                                                  \
    X(S, NUMBER, 1, FIXED_SIZE, PLC_WIDE, "S", "")                                                 \
    X(S16, NUMBER, 1, FIXED_SIZE, 0, "S16", "")                                                    \
    X(S32, NUMBER, 2, FIXED_SIZE, 0, "S32", "")                                                    \
    X(S64, NUMBER, 4, FIXED_SIZE, 0, "S64", "")                                                    \
    X(S3, WORD, 3, FIXED_SIZE, 0, "S*3", "")                                                       \
    X(S7, WORD, 7, FIXED_SIZE, 0, "S*7", "")                                                       \
    X(D, WORD, 1, FIXED_SIZE, PLC_OUT, "D", "")                                                    \
    X(DD, WORD, 2, FIXED_SIZE, PLC_OUT, "D*2", "")                                                 \
    X(D16, WORD, 1, FIXED_SIZE, PLC_WRITES, "D16", "")                                             \
    X(D32, WORD, 2, FIXED_SIZE, PLC_WRITES, "D32", "")                                             \
    X(D64, WORD, 4, FIXED_SIZE, PLC_WRITES, "D64", "")                                             \
    X(D3, WORD, 3, FIXED_SIZE, PLC_WRITES, "D*3", "")                                              \
    X(D7, WORD, 7, FIXED_SIZE, PLC_WRITES, "D*7", "")                                              \
    X(E, NUMBER, 1, FIXED_SIZE, PLC_WIDE | PLC_FLOATS, "S", "")                                    \
    X(E32, NUMBER, 2, FIXED_SIZE, PLC_FLOATS, "single", "")                                        \
    X(E64, NUMBER, 4, FIXED_SIZE, PLC_FLOATS, "double", "")                                        \
    X(ED, WORD, 1, FIXED_SIZE, PLC_OUT | PLC_FLOATS, "D", "")                                      \
    X(FLASH, REGISTER, 1, FIXED_SIZE, PLC_OUT, "FD", "FD SFD FS")                                  \
    X(N, NUMBER, 1, FIXED_SIZE, PLC_COUNTS, "n", "")                                               \
    X(S_N, WORD, 1, BY_COUNT, PLC_WIDE, "S*n", "")                                                 \
    X(D_N, WORD, 1, BY_COUNT, PLC_OUT, "D*n", "")                                                  \
    X(FLASH_N, REGISTER, 1, BY_COUNT, PLC_OUT, "FD*n", "FD SFD FS")                                \
    X(FILLED, WORD, 1, BY_COUNT, PLC_OUT | PLC_CLIPS, "D*n", "")                                   \
    X(S32_N, WORD, 2, BY_COUNT, PLC_CLIPS, "S32*n", "")                                            \
    X(D64_N, WORD, 4, BY_COUNT, PLC_WRITES | PLC_CLIPS, "D64*n", "")                               \
    X(BITS_N, BIT, 1, BY_COUNT, 0, "bit*n", "")                                                    \
    X(COILS_N, BIT, 1, BY_COUNT, PLC_WRITES, "coil*n", "")                                         \
    X(S_M, WORD, 1, BY_SECOND_COUNT, 0, "S*m", "")                                                 \
    X(BITS_M, BIT, 1, BY_SECOND_COUNT, 0, "bit*m", "")                                             \
    X(M, NUMBER, 1, FIXED_SIZE, PLC_COUNTS, "m", "")                                               \
    X(S_CHARS, WORD, 1, BY_HALF_COUNT, 0, "S", "")                                                 \
    X(D_CHARS, WORD, 1, BY_HALF_COUNT, PLC_WRITES, "D", "")                                        \
    X(S_DIGITS, WORD, 1, BY_QUARTER_COUNT, 0, "S", "")                                             \
    X(D_DIGITS, WORD, 1, BY_QUARTER_COUNT, PLC_WRITES, "D", "")                                    \
    X(BITS_2N, BIT, 1, BY_POWER, 0, "bit*2^n", "")                                                 \
    X(COILS_2N, BIT, 1, BY_POWER, PLC_WRITES, "coil*2^n", "")                                      \
    X(FIRST_COIL, RELAY, 1, TO_LAST, PLC_WRITES, "coil", "")                                       \
    X(LAST_COIL, RELAY, 1, FIXED_SIZE, PLC_WRITES, "coil", "")                                     \
    X(FIRST_COUNTED, RELAY, 1, TO_LAST, PLC_ITSELF, "T|C", "T HT C HC")                            \
    X(FIRST_D, REGISTER, 1, TO_LAST, PLC_WRITES, "D", "")                                          \
    X(LAST_D, REGISTER, 1, FIXED_SIZE, PLC_WRITES, "D", "")                                        \
    X(PID_TABLE, REGISTER, 70, FIXED_SIZE, PLC_WRITES, "D*70", "D HD")                             \
    X(SEGMENTS, REGISTER, 2, BY_COUNT, 0, "S32*n", "")                                             \
    X(S_OPEN, REGISTER, 1, OPEN_ENDED, 0, "S...", "")                                              \
    X(D_OPEN, REGISTER, 1, OPEN_ENDED, PLC_WRITES, "D...", "D HD")                                 \
    X(COILS_OPEN, RELAY, 1, OPEN_ENDED, PLC_WRITES, "coil...", "Y M HM")                           \
    X(RELAYS_OPEN, RELAY, 1, OPEN_ENDED, PLC_WRITES, "M...", "M HM")                               \
    X(STATION, NUMBER, 1, FIXED_SIZE, 0, "station", "")                                            \
    X(PORT, NUMBER, 1, FIXED_SIZE, 0, "port", "")                                                  \
    X(BITS_RUN, RELAY, 1, BY_COUNT, 0, "bit*n", "")                                                \
    X(COILS_RUN, RELAY, 1, BY_COUNT, PLC_WRITES, "coil*n", "")                                     \
    X(S_RUN, REGISTER, 1, BY_COUNT, 0, "S*n", "")                                                  \
    X(D_RUN, REGISTER, 1, BY_COUNT, PLC_WRITES, "D*n", "")                                         \
    X(VALUE, REGISTER, 1, FIXED_SIZE, PLC_OUT | PLC_IMPLICIT, "", "")                              \
    X(VALUES, REGISTER, 1, TO_LAST, PLC_WRITES | PLC_IMPLICIT, "", "")                             \
    X(CHANNEL, CONSTANT, 1, FIXED_SIZE, PLC_IMPLICIT, "", "")                                      \
    X(CHANNEL_INPUT, RELAY, 2, FIXED_SIZE, PLC_IMPLICIT, "", "")                                   \
    X(CHANNEL_SETTINGS, REGISTER, PLC_SFD_CAM + 1 - PLC_SFD_EDGES, FIXED_SIZE, PLC_IMPLICIT, "",   \
      "")                                                                                          \
    X(SEGMENT_COUNT, CONSTANT, 1, FIXED_SIZE, PLC_COUNTS | PLC_IMPLICIT, "", "")                   \
    X(TARGET, CONSTANT, 2, FIXED_SIZE, PLC_IMPLICIT, "", "")                                       \
    X(NUMBER, CONSTANT, 4, FIXED_SIZE, PLC_IMPLICIT, "", "")

#define PLC_OPERAND_ENUMERATOR(name, ...) PLC_OPERAND_##name,
enum plc_operand_type_id {
    PLC_OPERAND_TYPES(PLC_OPERAND_ENUMERATOR) PLC_OPERAND_COUNT
};
#undef PLC_OPERAND_ENUMERATOR

struct plc_operand_type {
    uint8_t accepts, size, extent, flags;
#ifndef PLC_WITHOUT_DOCS
    const char *form, *only;
#endif
};

extern const struct plc_operand_type plc_operand_types[PLC_OPERAND_COUNT];

/* Past this, DECO and ENCO report an error and touch nothing. */
#define PLC_POWER_MAX 16

/* The words of one number. */
static inline unsigned plc_operand_size(const struct plc_operand_type *spec, unsigned width)
{
    return spec->size * (spec->flags & PLC_WIDE ? width : 1U);
}

/* The devices that an operand takes, if it starts at `bit` of a word. */
uint32_t plc_devices_taken(const struct plc_operand_type *spec, unsigned width, unsigned kind,
                           unsigned bit, const uint32_t counts[2]);

#endif
