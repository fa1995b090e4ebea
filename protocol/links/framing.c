#include "protocol/links/framing.h"

#include <string.h>

#include "target_runtime/base/crc.h"
#include "target_runtime/modbus/tcp.h"

enum {
    RTU_FRAMING = 3, /* the unit, and the CRC */
    EXCEPTION_SIZE = 2,
    COUNTED = 1, /* in place of a size: a byte count follows the function */
};

/* The public functions of the Modbus application protocol. */
static const struct function {
    uint8_t reply_size; /* 0 if it is not simple */
    bool only_reads, echoes_request;
} functions[PLC_EXCEPTION_FLAG] = {
    [PLC_READ_COILS] = {COUNTED, true, false},
    [PLC_READ_DISCRETE_INPUTS] = {COUNTED, true, false},
    [PLC_READ_HOLDING_REGISTERS] = {COUNTED, true, false},
    [PLC_READ_INPUT_REGISTERS] = {COUNTED, true, false},
    [PLC_WRITE_COIL] = {5, false, true},
    [PLC_WRITE_REGISTER] = {5, false, true},
    [7] = {2, true, false},        /* exception status */
    [8] = {0, false, true},        /* diagnostics, some of which restart the port */
    [11] = {5, true, false},       /* event counter */
    [12] = {COUNTED, true, false}, /* event log */
    [PLC_WRITE_COILS] = {5, false, false},
    [PLC_WRITE_REGISTERS] = {5, false, false},
    [PLC_REPORT_SERVER_ID] = {COUNTED, true, false},
    [20] = {COUNTED, true, false}, /* read a file record */
    [21] = {COUNTED, false, true}, /* write one */
    [22] = {7, false, true},       /* mask a register */
    [PLC_READ_WRITE_REGISTERS] = {COUNTED, false, false},
    [24] = {0, true, false}, /* read a queue */
};

bool function_echoes_request(uint8_t function)
{
    return function < PLC_EXCEPTION_FLAG && functions[function].echoes_request;
}

bool function_only_reads(uint8_t function)
{
    return function < PLC_EXCEPTION_FLAG && functions[function].only_reads;
}

size_t standard_reply_size(const uint8_t *pdu, size_t size)
{
    if (pdu[0] >= PLC_EXCEPTION_FLAG)
        return EXCEPTION_SIZE;
    const size_t fixed = functions[pdu[0]].reply_size;
    return fixed == COUNTED ? 2U + (size > 1 ? pdu[1] : 0) : fixed;
}

size_t frame_build(enum framing framing, uint8_t unit, uint16_t transaction,
                   const struct outgoing *request, uint8_t frame[FRAME_SIZE_MAX])
{
    struct plc_writer writer = plc_writer_of(frame, FRAME_SIZE_MAX);
    if (framing == FRAMING_MBAP)
        plc_mbap_write(&writer, transaction, unit, request->size);
    else
        plc_write8(&writer, unit);
    plc_write_bytes(&writer, request->pdu, request->size);
    if (framing == FRAMING_RTU)
        plc_write16(&writer, plc_crc16(frame, writer.size));
    return framing == FRAMING_ASCII ? plc_ascii_encode(frame, writer.size) : writer.size;
}

static void take(struct incoming *reply, const uint8_t *unit_and_pdu, size_t pdu_size)
{
    reply->unit = unit_and_pdu[0];
    reply->size = pdu_size;
    memcpy(reply->pdu, unit_and_pdu + 1, pdu_size);
}

static struct frame find_rtu(const uint8_t *bytes, size_t size, size_t expected_size,
                             struct incoming *reply)
{
    if (size <= RTU_FRAMING)
        return (struct frame){FRAME_PARTIAL, size};
    size_t known = standard_reply_size(bytes + 1, size - 1);
    if (known == 0 && expected_size > 0 && size >= expected_size + RTU_FRAMING &&
        plc_crc16(bytes, expected_size + RTU_FRAMING) == 0)
        known = expected_size;
    const size_t whole = known > 0 ? known + RTU_FRAMING : size;
    if (whole > PLC_PDU_MAX + RTU_FRAMING)
        return (struct frame){FRAME_BROKEN, size};
    if (size < whole)
        return (struct frame){FRAME_PARTIAL, size};
    if (plc_crc16(bytes, whole) != 0)
        return (struct frame){known > 0 ? FRAME_BROKEN : FRAME_PARTIAL, size};
    take(reply, bytes, whole - RTU_FRAMING);
    return (struct frame){known > 0 ? FRAME_WHOLE : FRAME_PLAUSIBLE, whole};
}

static struct frame find_ascii(const uint8_t *bytes, size_t size, struct incoming *reply)
{
    struct plc_ascii_reader reader = {0};
    uint8_t decoded[PLC_ASCII_BYTES_MAX] = {0};
    for (size_t i = 0; i < size; i++) {
        const enum plc_ascii_result news = plc_ascii_take(&reader, decoded, bytes[i]);
        if (news == PLC_ASCII_GARBAGE)
            return (struct frame){FRAME_BROKEN, size};
        if (news == PLC_ASCII_FRAME) {
            take(reply, decoded, plc_ascii_size(&reader) - 1);
            return (struct frame){FRAME_WHOLE, i + 1};
        }
    }
    return (struct frame){FRAME_PARTIAL, size};
}

static struct frame find_mbap(const uint8_t *bytes, size_t size, struct incoming *reply)
{
    if (size < PLC_MBAP_UNIT)
        return (struct frame){FRAME_PARTIAL, size};
    const size_t whole = plc_mbap_frame_size(bytes);
    if (whole == 0 || plc_be16(bytes + PLC_MBAP_PROTOCOL) != 0)
        return (struct frame){FRAME_BROKEN, size};
    if (size < whole)
        return (struct frame){FRAME_PARTIAL, size};
    take(reply, bytes + PLC_MBAP_UNIT, whole - PLC_MBAP_SIZE);
    return (struct frame){FRAME_WHOLE, whole};
}

struct frame frame_find(enum framing framing, const uint8_t *bytes, size_t size,
                        size_t expected_size, struct incoming *reply)
{
    if (framing == FRAMING_MBAP)
        return find_mbap(bytes, size, reply);
    return framing == FRAMING_ASCII ? find_ascii(bytes, size, reply)
                                    : find_rtu(bytes, size, expected_size, reply);
}
