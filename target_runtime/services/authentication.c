#include "target_runtime/services/authentication.h"

#include "target_runtime/engine/events.h"
#include "target_runtime/scan/cycle.h"

static const struct plc_record_id lock_id = {.kind = PLC_RECORD_SETTING, .key = PLC_SETTING_LOCK};

void plc_lock_digest(const struct plc_lock *lock, const struct plc_challenge *challenge,
                     const uint8_t *message, size_t size, uint8_t digest[PLC_SHA256_SIZE])
{
    struct plc_sha256 hash;
    plc_sha256_begin(&hash);
    plc_sha256_add(&hash, lock->key, sizeof lock->key);
    plc_sha256_add(&hash, challenge, sizeof *challenge);
    plc_sha256_add(&hash, message, size);
    plc_sha256_end(&hash, digest);
}

const struct plc_lock *plc_lock_of(const struct plc_engine *engine)
{
    struct plc_record record;
    return plc_journal_find(&engine->store.journal, lock_id, &record) &&
                   record.data.left >= sizeof(struct plc_lock) && *record.data.at != 0
               ? (const void *)record.data.at
               : NULL;
}

enum plc_status plc_check_proof(struct plc_engine *engine, struct plc_reader request, bool writes)
{
    struct plc_guard *guard = &engine->guard;
    const struct plc_lock *lock = plc_lock_of(engine);
    /* A proof that is merely out of date is no guess. */
    if (!lock || request.left <= PLC_PROOF_SIZE ||
        plc_le16(request.at) != (uint16_t)guard->challenge.count)
        return PLC_LOCKED;
    if (guard->failures >= PLC_FREE_GUESSES &&
        engine->now_ms - guard->failed_ms < 1000U << (guard->failures - PLC_FREE_GUESSES))
        return PLC_GUESSING_BARRED;

    uint8_t digest[PLC_SHA256_SIZE];
    unsigned difference = 0; /* in the same time, however many bytes are right */
    plc_lock_digest(lock, &guard->challenge, request.at + PLC_PROOF_SIZE,
                    request.left - PLC_PROOF_SIZE, digest);
    for (unsigned i = 0; i < PLC_TAG_SIZE; i++)
        difference |= digest[i] ^ request.at[sizeof(uint16_t) + i];
    if (difference != 0) {
        if (guard->failures < PLC_FREE_GUESSES + PLC_DOUBLINGS)
            guard->failures++;
        guard->failed_ms = engine->now_ms;
        plc_note(engine, PLC_EVENT_WRONG_PASSWORD, 0, 0);
        return PLC_WRONG_PASSWORD;
    }
    guard->failures = 0;
    guard->challenge.count += writes;
    return PLC_OK;
}

enum plc_status plc_change_lock(struct plc_engine *engine, const uint8_t *masked)
{
    const struct plc_lock *old = plc_lock_of(engine);
    uint8_t lock[sizeof *old] = {0};
    if (old)
        plc_lock_digest(old, &engine->guard.challenge, NULL, 0, lock);
    for (unsigned i = 0; i < sizeof lock; i++)
        lock[i] ^= masked[i];
    const enum plc_status status =
        plc_journal_put(&engine->store.journal, lock_id, lock, sizeof lock);
    if (status == PLC_OK)
        plc_note(engine, PLC_EVENT_SETTING, PLC_SETTING_LOCK, lock[0]);
    return status;
}

enum plc_status plc_erase(struct plc_engine *engine)
{
    struct plc_store *store = &engine->store;
    if (engine->running)
        return PLC_RUNNING;
    const struct plc_store_state empty = {.activation = (uint16_t)(store->state.activation + 1)};
    enum plc_status status = plc_store_commit(store, &empty);
    if (status != PLC_OK)
        return status;
    store->upload_size = 0;
    plc_engine_take_image(engine, &(const struct plc_image){0});
    engine->edits = (struct plc_edit_totals){0};
    engine->retention.space = 0;
    engine->uses_clock = false;
    engine->fault = PLC_OK;
    plc_note(engine, PLC_EVENT_PROGRAM, PLC_BY_ERASING, 0);

    status = plc_settings_keep(&engine->settings, &store->journal, PLC_SETTING_PASSWORD,
                               &(const struct plc_settings){0});
    return status == PLC_OK ? plc_journal_put(&store->journal, lock_id, NULL, 0) : status;
}
