#include "target_runtime/store/journal.h"

#include "target_runtime/base/crc.h"
#include "target_runtime/store/flash.h"

/* A bank starts with: magic, version, generation, CRC, four bytes each. */
enum {
    BANK_VERSION = 4,
    BANK_GENERATION = 8,
    BANK_HEADER_SIZE = 16
};
/* A record is: kind, part, key (2), owner (2), size (2), data, zeros up to the unit, CRC. */
enum {
    RECORD_DATA_SIZE = 6,
    RECORD_HEADER_SIZE = 8,
    CRC_SIZE = 4
};

uint32_t plc_record_space(size_t data_size)
{
    return plc_round_up((uint32_t)data_size + RECORD_HEADER_SIZE + CRC_SIZE, PLC_WRITE_UNIT);
}

static uint32_t bank_size(const struct plc_journal *journal)
{
    return journal->region->size / 2;
}

static const uint8_t *bank_data(const struct plc_journal *journal)
{
    return journal->region->data + journal->bank;
}

static bool ends_in_its_crc(const uint8_t *data, uint32_t size)
{
    return plc_crc32(0, data, size - CRC_SIZE) == plc_le32(data + size - CRC_SIZE);
}

/* The space of the intact record at `at`, or 0. */
static uint32_t intact_space(const struct plc_journal *journal, uint32_t at)
{
    const uint32_t room = bank_size(journal) - at;
    const uint8_t *record = bank_data(journal) + at;
    if (room < RECORD_HEADER_SIZE || record[0] == 0 || record[0] == 0xFF)
        return 0;
    const uint32_t space = plc_record_space(plc_le16(record + RECORD_DATA_SIZE));
    return space <= room && ends_in_its_crc(record, space) ? space : 0;
}

static void choose_bank(struct plc_journal *journal)
{
    for (uint32_t bank = 0; bank < journal->region->size; bank += bank_size(journal)) {
        const uint8_t *header = journal->region->data + bank;
        if (plc_le32(header) != PLC_JOURNAL_MAGIC || !ends_in_its_crc(header, BANK_HEADER_SIZE))
            continue;
        journal->foreign |= plc_le32(header + BANK_VERSION) != PLC_JOURNAL_VERSION;
        const uint32_t generation = plc_le32(header + BANK_GENERATION);
        if (generation > journal->generation) {
            journal->generation = generation;
            journal->bank = bank;
        }
    }
}

enum plc_status plc_journal_mount(struct plc_journal *journal, const struct plc_port *port,
                                  enum plc_region_id region)
{
    *journal = (struct plc_journal){.port = port, .region = &port->regions[region], .sealed = true};
    choose_bank(journal);
    if (journal->foreign)
        return PLC_STORE_NEWER;
    if (journal->generation == 0)
        return PLC_OK;

    journal->end = BANK_HEADER_SIZE;
    for (uint32_t space = 0; (space = intact_space(journal, journal->end)) != 0;)
        journal->end += space;
    journal->sealed =
        !plc_flash_is_erased(bank_data(journal) + journal->end, bank_size(journal) - journal->end);

    /* A power cut tears only the last record. A good one after a bad one means decay. */
    for (uint32_t at = journal->end; journal->sealed && at < bank_size(journal);
         at += PLC_WRITE_UNIT) {
        if (intact_space(journal, at) != 0)
            return PLC_STORE_DAMAGED;
    }
    return PLC_OK;
}

bool plc_journal_next(const struct plc_journal *journal, struct plc_record *record)
{
    const uint32_t at = record->next ? record->next : BANK_HEADER_SIZE;
    if (at >= journal->end)
        return false;
    const uint8_t *header = bank_data(journal) + at;
    const uint16_t size = plc_le16(header + RECORD_DATA_SIZE);
    record->id =
        (struct plc_record_id){header[0], header[1], plc_le16(header + 2), plc_le16(header + 4)};
    record->data = plc_reader_of(header + RECORD_HEADER_SIZE, size);
    record->next = at + plc_record_space(size);
    return true;
}

static bool same_id(struct plc_record_id a, struct plc_record_id b)
{
    return a.kind == b.kind && a.part == b.part && a.key == b.key && a.owner == b.owner;
}

bool plc_journal_find(const struct plc_journal *journal, struct plc_record_id id,
                      struct plc_record *record)
{
    bool found = false;
    for (struct plc_record each = {0}; plc_journal_next(journal, &each);) {
        if (same_id(each.id, id)) {
            *record = each;
            found = true;
        }
    }
    return found;
}

static bool still_counts(const struct plc_journal *journal, const struct plc_record *record)
{
    const uint16_t owner = record->id.owner;
    if (owner != 0 && owner != journal->owners[0] && owner != journal->owners[1])
        return false;
    for (struct plc_record later = *record; plc_journal_next(journal, &later);) {
        if (same_id(later.id, record->id))
            return false;
    }
    return true;
}

static void put_units(struct plc_append *append, const uint8_t *data, uint32_t size)
{
    const struct plc_journal *journal = append->journal;
    if (append->status != PLC_OK)
        return;
    if (size > bank_size(journal) - append->at)
        append->status = PLC_STORE_FULL;
    else if (!plc_flash_write(journal->port, journal->region->data + append->bank + append->at,
                              data, size))
        append->status = PLC_FLASH_FAILED;
    else
        append->at += size;
}

/* The record being replaced stays behind: the old bank holds it until the new header stands. */
static void start_move(struct plc_append *append, struct plc_record_id replaced)
{
    const struct plc_journal *journal = append->journal;
    append->moving = true;
    append->bank = bank_size(journal) - journal->bank;
    append->at = BANK_HEADER_SIZE;
    if (!plc_flash_erase(journal->port, journal->region, append->bank,
                         append->bank + bank_size(journal)))
        append->status = PLC_FLASH_FAILED;
    for (struct plc_record record = {0}; plc_journal_next(journal, &record);) {
        if (!same_id(record.id, replaced) && still_counts(journal, &record))
            put_units(append, record.data.at - RECORD_HEADER_SIZE,
                      plc_record_space(record.data.left));
    }
}

static void finish_move(struct plc_append *append)
{
    const struct plc_journal *journal = append->journal;
    uint8_t header[BANK_HEADER_SIZE];
    struct plc_writer writer = plc_writer_of(header, sizeof header);
    plc_write32(&writer, PLC_JOURNAL_MAGIC);
    plc_write32(&writer, PLC_JOURNAL_VERSION);
    plc_write32(&writer, journal->generation + 1);
    plc_write32(&writer, plc_crc32(0, header, writer.size));
    if (!plc_flash_sync(journal->port) ||
        !plc_flash_write(journal->port, journal->region->data + append->bank, header,
                         sizeof header))
        append->status = PLC_FLASH_FAILED;
}

void plc_append_begin(struct plc_append *append, struct plc_journal *journal,
                      struct plc_record_id id, size_t size)
{
    *append = (struct plc_append){.journal = journal, .bank = journal->bank, .at = journal->end};
    if (journal->foreign)
        append->status = PLC_STORE_NEWER;
    else if (size > UINT16_MAX || plc_record_space(size) > bank_size(journal) - BANK_HEADER_SIZE)
        append->status = PLC_STORE_FULL;
    else if (journal->sealed || plc_record_space(size) > bank_size(journal) - journal->end)
        start_move(append, id);

    uint8_t header[RECORD_HEADER_SIZE] = {id.kind, id.part};
    struct plc_writer writer = plc_writer_of(header + 2, sizeof header - 2);
    plc_write16(&writer, id.key);
    plc_write16(&writer, id.owner);
    plc_write16(&writer, (uint32_t)size);
    plc_append_add(append, header, sizeof header);
}

void plc_append_add(struct plc_append *append, const uint8_t *data, size_t size)
{
    append->crc = plc_crc32(append->crc, data, size);
    for (size_t i = 0; i < size; i++) {
        append->unit[append->filled++] = data[i];
        if (append->filled == PLC_WRITE_UNIT) {
            put_units(append, append->unit, PLC_WRITE_UNIT);
            append->filled = 0;
        }
    }
}

enum plc_status plc_append_commit(struct plc_append *append)
{
    struct plc_journal *journal = append->journal;
    uint8_t tail[CRC_SIZE] = {0};
    while (append->filled != PLC_WRITE_UNIT - CRC_SIZE)
        plc_append_add(append, tail, 1);
    plc_store_le32(tail, append->crc);
    plc_append_add(append, tail, CRC_SIZE);

    if (append->status == PLC_OK && append->moving)
        finish_move(append);
    if (append->status == PLC_OK && !plc_flash_sync(journal->port))
        append->status = PLC_FLASH_FAILED;
    if (append->status != PLC_OK) {
        journal->sealed |= append->status == PLC_FLASH_FAILED;
        return append->status;
    }
    journal->generation += append->moving ? 1 : 0;
    journal->bank = append->bank;
    journal->end = append->at;
    journal->sealed = false;
    return PLC_OK;
}

enum plc_status plc_journal_put(struct plc_journal *journal, struct plc_record_id id,
                                const uint8_t *data, size_t size)
{
    struct plc_append append;
    plc_append_begin(&append, journal, id, size);
    plc_append_add(&append, data, size);
    return plc_append_commit(&append);
}
