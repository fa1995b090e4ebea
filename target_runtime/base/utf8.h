/* UTF-8, and how many display cells a character takes. The panel and the tool agree through it. */
#ifndef PLC_BASE_UTF8_H
#define PLC_BASE_UTF8_H

#include "target_runtime/base/bytes.h"

#define PLC_REPLACEMENT_CHARACTER 0xFFFDU

/* A malformed sequence costs one byte, sets `failed` and reads as the replacement character. */
uint32_t plc_read_utf8(struct plc_reader *reader);
void plc_write_utf8(struct plc_writer *writer, uint32_t character);

/* True for characters that a terminal would obey instead of show. */
bool plc_is_control(uint32_t character);

/* 0 for combining marks, 2 for East Asian wide characters, else 1. */
unsigned plc_cells_of(uint32_t character);

#endif
