/* What an instruction may see and do: its operands, its state, and the control flow. */
#ifndef PLC_LADDER_MACHINE_H
#define PLC_LADDER_MACHINE_H

#include "target_runtime/ladder/instructions.h"
#include "target_runtime/ladder/ladder.h"

/* Room for every period, every precise timer and three runs of edges of each input, at once. */
#define PLC_PENDING_MAX 64U
#define PLC_CLOCK_WORDS 7U

/* What lasts from scan to scan. A hostile image can overwrite it, so no member is trusted. */
struct plc_ladder_state {
    uint32_t run_ms;
    uint32_t shown_wall;
    uint16_t shown_clock[PLC_CLOCK_WORDS]; /* as last put in SD13 */
    uint16_t scan_number;
    uint8_t holds_interrupts, pending_count;
    struct plc_pending {
        uint16_t interrupt, times;
    } pending[PLC_PENDING_MAX];
};

struct plc_sequence {
    uint32_t progress; /* of the item: milliseconds waited, or words moved */
    uint16_t item;     /* from 1; 0 while it does not run */
    uint8_t is_waiting, is_held, holds_next;
};

_Static_assert(sizeof(struct plc_ladder_state) <= PLC_LADDER_STATE_SIZE &&
                   sizeof(struct plc_sequence) == PLC_SEQUENCE_SIZE,
               "images have set this room aside");

/* The step whose rungs are being scanned. */
struct plc_open_step {
    const uint16_t *body; /* NULL outside steps */
    uint8_t *is_open;
    uint16_t bit;
    bool is_opening, is_closing, closes_later;
};

/* Where the scan stands. The first three are stacks of bits, with the latest lowest. */
struct plc_control_flow {
    uint32_t rung, buses, gates;
    const uint16_t *next;
    unsigned loop_count;
    struct plc_open_step step;
    bool is_interrupted, is_sweeping;
};

struct plc_machine {
    const struct plc_ladder_step *step;
    uint8_t *memory;
    struct plc_ladder_state *state;
    enum plc_status status;

    struct plc_control_flow flow;
    struct plc_control_flow callers[PLC_CALL_DEPTH + 2]; /* room for an interrupt and a sweep */
    unsigned caller_count;
    struct plc_loop {
        const uint16_t *body;
        uint32_t buses, left;
    } loops[PLC_LOOP_DEPTH];

    struct plc_sequence *sequence; /* NULL outside BLOCKs */
    unsigned item;
    bool skips_item;

    /* For the watchdog. */
    const uint16_t *run_from;
    uint32_t work, jumps, began_us;
};

struct plc_operand {
    int64_t constant;
    uint16_t address, reach;
    uint8_t kind, bit, size;
};

/* The state of an instruction that PLC_CONTINUES starts with this. Any other's starts with its
 * first.
 */
struct plc_continued_state {
    uint8_t was_powered, spare;
    uint16_t scan_number;
};

/* One run of one instruction. Its operands are known to lie within their devices. */
struct plc_execution {
    struct plc_machine *machine;
    const uint16_t *start;
    const struct plc_instruction *type;
    unsigned head, width, variant;
    void *state;
    uint32_t counts[2];

    bool is_powered, was_powered;
    bool is_new_scan; /* it has not run in this one */
    bool is_priming;  /* see plc_ladder_start; nothing is to be done but to look */
    bool is_resumed;  /* as an item that was busy */

    bool closes;  /* set by a contact */
    bool is_busy; /* set by an item that keeps its turn */

    struct plc_operand operands[PLC_OPERANDS_MAX];
};

#define PLC_STATE_FITS(type, size) _Static_assert(sizeof(type) <= (size), "images hold its size")

/* operands.c. `item` counts numbers of the operand's size, or bits. */

/* Reads an instruction into `exec`, and returns the next. Clears `*is_valid` after a bad index. */
const uint16_t *plc_decode(struct plc_execution *exec, const uint16_t *code, bool *is_valid);

int64_t plc_get_at(const struct plc_execution *exec, unsigned operand, uint32_t word,
                   unsigned words);
void plc_put_at(struct plc_execution *exec, unsigned operand, uint32_t word, unsigned words,
                int64_t value);
/* A bit is a number too. */
int64_t plc_get_item(const struct plc_execution *exec, unsigned operand, uint32_t item);
void plc_put_item(struct plc_execution *exec, unsigned operand, uint32_t item, int64_t value);

static inline int64_t plc_get(const struct plc_execution *exec, unsigned operand)
{
    return plc_get_item(exec, operand, 0);
}

static inline void plc_put(struct plc_execution *exec, unsigned operand, int64_t value)
{
    plc_put_item(exec, operand, 0, value);
}

static inline int32_t plc_get_word(const struct plc_execution *exec, unsigned operand,
                                   uint32_t word)
{
    return (int32_t)plc_get_at(exec, operand, word, 1);
}

/* What is left of `value` in so many words, signed. */
int64_t plc_wrap(int64_t value, unsigned words);

/* Forces hold against these, as against all of the above. */
void plc_store_bit(struct plc_machine *machine, uint32_t address, bool on);
void plc_store_word(struct plc_machine *machine, uint32_t address, uint32_t value);

/* specials.c */

enum plc_operation_error {
    PLC_DIVIDED_BY_ZERO = 1,
    PLC_REVERSED_RANGE,
    PLC_BAD_WIDTH,
    PLC_BAD_DIGIT,
    PLC_BAD_ARGUMENT = 7,
};

bool plc_relay(const struct plc_machine *machine, unsigned number);
int32_t plc_register(const struct plc_machine *machine, unsigned number);
void plc_set_relay(struct plc_machine *machine, unsigned number, bool on);
void plc_set_register(struct plc_machine *machine, unsigned number, uint32_t value);
/* Switches SM `number` on, and puts `code` in SD `number`. */
void plc_report(struct plc_machine *machine, unsigned number, uint32_t code);

static inline void plc_fail(struct plc_execution *exec, enum plc_operation_error error)
{
    plc_report(exec->machine, PLC_SPECIAL_OPERATION, error);
}

void plc_start_specials(struct plc_machine *machine);
/* Before each scan. */
void plc_refresh_specials(struct plc_machine *machine);

/* control_flow.c. Every jump counts toward the watchdog, which may end the scan instead. */

void plc_go_to(struct plc_machine *machine, const uint16_t *code);
void plc_go_to_label(struct plc_machine *machine, int64_t label);
/* Starts a routine, which comes back to `back`. False if calls are nested too deeply. */
bool plc_enter(struct plc_machine *machine, int64_t label, const uint16_t *back);
/* False if there is no caller. */
bool plc_leave(struct plc_machine *machine);
void plc_abort(struct plc_machine *machine, enum plc_status status);
/* Counts `work` more words of code. */
void plc_spend(struct plc_machine *machine, uint32_t work);

static inline bool plc_has_power(const struct plc_control_flow *flow)
{
    return flow->rung & flow->buses & flow->gates & 1;
}

/* instructions/moves.c */

/* The item that BDWTD or BECON converts in this turn, so that none is overwritten unread. */
uint32_t plc_item_to_widen(const struct plc_execution *exec, uint32_t turn);

/* instructions/interrupts.c */

void plc_raise(struct plc_machine *machine, unsigned interrupt, uint32_t times);
/* Starts the next routine that is due, after which `exec` runs again. False if there is none. */
bool plc_take_interrupt(struct plc_execution *exec);

/* instructions/sequences.c */

/* Whether it is the turn of `exec`, an item of a BLOCK. If so, plc_end_item follows its run. */
bool plc_begin_item(struct plc_execution *exec);
void plc_end_item(const struct plc_execution *exec);

#endif
