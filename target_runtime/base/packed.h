/*
 * Values in the variable memory: eight bits to a byte, and numbers with their high byte first, at
 * any address. The scan never sees these types, so value.h stays without them.
 */
#ifndef PLC_BASE_PACKED_H
#define PLC_BASE_PACKED_H

#include <stdbool.h>

#include "target_runtime/base/value.h"

/* They stand where an enum plc_type would. Stored in images: only add. */
enum plc_packed_type {
    PLC_PACKED_BIT = 32, /* this and the next 7, from the lowest bit of the byte */
    PLC_PACKED_U8 = 40,
    PLC_PACKED_I16,
    PLC_PACKED_I32,
};

static inline bool plc_is_packed(uint8_t type)
{
    return type >= PLC_PACKED_BIT && type <= PLC_PACKED_I32;
}

/* Bits of a memory, counted from the lowest of its first byte. */
struct plc_bits {
    uint32_t first, count;
};

/* Those that a packed value takes. */
struct plc_bits plc_packed_bits(struct plc_ref packed);
/* How many are in both. */
uint32_t plc_bits_shared(struct plc_bits a, struct plc_bits b);
/* Copies `bits` of `from` to `to`, from its bit `first` on. */
void plc_copy_bits(uint8_t *to, uint32_t first, const uint8_t *from, struct plc_bits bits);

/* Each of these takes a plain type too. */
uint8_t plc_unpacked_type(uint8_t type);
int64_t plc_load_any(const uint8_t *at, uint8_t type);
void plc_store_any(uint8_t *at, uint8_t type, int64_t value);
/* The next value of its size. */
struct plc_ref plc_ref_after(struct plc_ref ref);

static inline uint32_t plc_size_of_any(uint8_t type)
{
    return plc_type_size(plc_unpacked_type(type));
}

#endif
