/* The logic gates. An open pin takes the level that leaves the result to the wired ones. */
#include "target_runtime/blocks/catalog.h"

#define INPUT(number, pin_flags)                                                                   \
    {                                                                                              \
        .name = "in" #number, .flags = (pin_flags)                                                 \
    }
#define EIGHT_INPUTS(f)                                                                            \
    INPUT(1, f), INPUT(2, f), INPUT(3, f), INPUT(4, f), INPUT(5, f), INPUT(6, f), INPUT(7, f),     \
        INPUT(8, f)
#define ALL_HIGH 0xFFU

static const struct plc_pin series_pins[] = {EIGHT_INPUTS(PLC_PIN_OPEN_HIGH)};
static const struct plc_pin parallel_pins[] = {EIGHT_INPUTS(0)};
static const struct plc_pin xor_pins[] = {INPUT(1, PLC_PIN_NEEDED), INPUT(2, PLC_PIN_NEEDED)};
static const struct plc_pin not_pins[] = {INPUT(1, PLC_PIN_NEEDED)};

struct edge_gate {
    uint8_t all_were_high;
};

static bool step_and(void *data, uint32_t pins, const struct plc_step *step)
{
    return pins == ALL_HIGH;
}

const struct plc_block_type plc_and = {
    .name = "and",
    .doc = PLC_DOC("On while all inputs are on. An open input counts as on."),
    .step = step_and,
    PLC_BIT_PINS(series_pins),
};

static bool step_and_edge(void *data, uint32_t pins, const struct plc_step *step)
{
    struct edge_gate *gate = data;
    return plc_rose(&gate->all_were_high, pins == ALL_HIGH);
}

const struct plc_block_type plc_and_edge = {
    .name = "and-edge",
    .aliases = PLC_DOC("ANDL"),
    .doc = PLC_DOC("On for the one scan in which the last of its inputs comes on. An open input "
                   "counts as on."),
    .step = step_and_edge,
    PLC_BIT_PINS(series_pins),
    PLC_DATA(struct edge_gate, all_were_high),
};

static bool step_nand(void *data, uint32_t pins, const struct plc_step *step)
{
    return pins != ALL_HIGH;
}

const struct plc_block_type plc_nand = {
    .name = "nand",
    .doc = PLC_DOC("Off while all inputs are on. An open input counts as on."),
    .step = step_nand,
    PLC_BIT_PINS(series_pins),
};

static bool step_nand_edge(void *data, uint32_t pins, const struct plc_step *step)
{
    struct edge_gate *gate = data;
    const bool fell = gate->all_were_high && pins != ALL_HIGH;
    gate->all_were_high = pins == ALL_HIGH;
    return fell;
}

const struct plc_block_type plc_nand_edge = {
    .name = "nand-edge",
    .aliases = PLC_DOC("NANDL"),
    .doc = PLC_DOC(
        "On for one scan when an input goes off after all were on. An open input counts as on."),
    .step = step_nand_edge,
    PLC_BIT_PINS(series_pins),
    PLC_DATA(struct edge_gate, all_were_high),
};

static bool step_or(void *data, uint32_t pins, const struct plc_step *step)
{
    return pins != 0;
}

const struct plc_block_type plc_or = {
    .name = "or",
    .doc = PLC_DOC("On while any input is on."),
    .step = step_or,
    PLC_BIT_PINS(parallel_pins),
};

static bool step_nor(void *data, uint32_t pins, const struct plc_step *step)
{
    return pins == 0;
}

const struct plc_block_type plc_nor = {
    .name = "nor",
    .doc = PLC_DOC("On while all inputs are off."),
    .step = step_nor,
    PLC_BIT_PINS(parallel_pins),
};

static bool step_xor(void *data, uint32_t pins, const struct plc_step *step)
{
    return pins == 1 || pins == 2;
}

const struct plc_block_type plc_xor = {
    .name = "xor",
    .doc = PLC_DOC("On while its two inputs differ."),
    .step = step_xor,
    PLC_BIT_PINS(xor_pins),
};

const struct plc_block_type plc_not = {
    .name = "not",
    .doc = PLC_DOC("On while its input is off."),
    .step = step_nor,
    PLC_BIT_PINS(not_pins),
};
