/* The fields of an analog-math block, which the host fills in from a formula. */
#ifndef PLC_BLOCKS_MATH_H
#define PLC_BLOCKS_MATH_H

#define PLC_OPERANDS 4U
#define PLC_OPERATORS (PLC_OPERANDS - 1)

/* The index of the first field of each run. */
enum plc_math_field {
    PLC_MATH_V1 = 0,
    PLC_MATH_OP1 = PLC_MATH_V1 + PLC_OPERANDS + 1,
    PLC_MATH_PR1 = PLC_MATH_OP1 + PLC_OPERATORS,
    PLC_MATH_HUNDREDTHS = PLC_MATH_PR1 + PLC_OPERATORS + 6,
};

enum plc_operator {
    PLC_ADD,
    PLC_SUBTRACT,
    PLC_MULTIPLY,
    PLC_DIVIDE,
    PLC_NO_OPERATOR /* the operand after it does not count */
};

#endif
