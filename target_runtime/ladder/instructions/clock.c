/* The clock, the clock board that mirrors it, and sums of times of day. */
#include "target_runtime/base/calendar.h"
#include "target_runtime/ladder/clock_words.h"
#include "target_runtime/ladder/machine.h"

static void time_now(const struct plc_execution *exec, int32_t parts[PLC_CLOCK_WORDS])
{
    const struct plc_ladder_step *step = exec->machine->step;
    plc_split_time(step->services->read_clock(step->context), parts);
}

/* TRD and TWR have the year first. */
static unsigned word_of_part(unsigned part)
{
    return part == WEEKDAY ? part : YEAR - part;
}

void plc_do_read_clock(struct plc_execution *exec)
{
    int32_t parts[PLC_CLOCK_WORDS];
    time_now(exec, parts);
    for (unsigned i = 0; i < PLC_CLOCK_WORDS; i++)
        plc_put_at(exec, 0, word_of_part(i), 1, parts[i]);
}

void plc_do_write_clock(struct plc_execution *exec)
{
    int32_t parts[PLC_CLOCK_WORDS];
    for (unsigned i = 0; i < PLC_CLOCK_WORDS; i++)
        parts[i] = plc_get_word(exec, 0, word_of_part(i));
    parts[YEAR] -= parts[YEAR] >= (int32_t)PLC_FIRST_YEAR ? (int32_t)PLC_FIRST_YEAR : 0;
    plc_set_time(exec->machine, parts);
}

/* The part of the time that FROM or TO starts at, or NULL if they would leave it. */
static int32_t *board_words(struct plc_execution *exec, int32_t parts[PLC_CLOCK_WORDS])
{
    const int64_t first = plc_get(exec, 1);
    time_now(exec, parts);
    if (first >= 0 && first + exec->counts[0] <= PLC_CLOCK_WORDS)
        return parts + first;
    plc_set_relay(exec->machine, PLC_SPECIAL_INDEX, true);
    return NULL;
}

void plc_do_read_board(struct plc_execution *exec)
{
    int32_t parts[PLC_CLOCK_WORDS];
    const int32_t *words = board_words(exec, parts);
    for (uint32_t i = 0; words && i < exec->counts[0]; i++)
        plc_put_item(exec, 3, i, words[i]);
}

void plc_do_write_board(struct plc_execution *exec)
{
    int32_t parts[PLC_CLOCK_WORDS];
    int32_t *words = board_words(exec, parts);
    for (uint32_t i = 0; words && i < exec->counts[0]; i++)
        words[i] = plc_get_word(exec, 3, i);
    if (words)
        plc_set_time(exec->machine, parts);
}

static int32_t get_seconds(const struct plc_execution *exec, unsigned operand)
{
    return (plc_get_word(exec, operand, 0) * 60 + plc_get_word(exec, operand, 1)) * 60 +
           plc_get_word(exec, operand, 2);
}

static void put_seconds(struct plc_execution *exec, unsigned operand, int32_t seconds)
{
    plc_put_at(exec, operand, 0, 1, seconds / 3600);
    plc_put_at(exec, operand, 1, 1, seconds / 60 % 60);
    plc_put_at(exec, operand, 2, 1, seconds % 60);
}

void plc_do_add_times(struct plc_execution *exec)
{
    const int32_t day = PLC_DAY;
    const int32_t second = exec->variant ? -get_seconds(exec, 1) : get_seconds(exec, 1);
    const int32_t sum = ((get_seconds(exec, 0) + second) % day + day) % day;
    put_seconds(exec, 2, sum);
    plc_set_relay(exec->machine, PLC_SM_ZERO, sum == 0);
}

void plc_do_to_seconds(struct plc_execution *exec)
{
    plc_put(exec, 1, get_seconds(exec, 0));
}

void plc_do_from_seconds(struct plc_execution *exec)
{
    put_seconds(exec, 1, (int32_t)plc_get(exec, 0));
}
