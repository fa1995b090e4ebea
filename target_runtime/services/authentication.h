/*
 * The program password. The device holds only a key that the host has derived from it, and each
 * guarded request carries a proof of that key, good for that request alone. There is no session.
 */
#ifndef PLC_SERVICES_AUTHENTICATION_H
#define PLC_SERVICES_AUTHENTICATION_H

#include "target_runtime/base/sha256.h"
#include "target_runtime/engine/engine.h"

/* The key is PBKDF2 with HMAC-SHA-256, in 2 to the power of `cost` rounds. */
#define PLC_LOCK_SCHEME 1U

/* As it is stored and sent. The scheme is 0 where there is no password. */
struct plc_lock {
    uint8_t scheme, cost;
    uint8_t salt[14];
    uint8_t key[16];
};

_Static_assert(sizeof(struct plc_lock) == PLC_SHA256_SIZE, "one digest masks it");

/* A proof is the low half of the challenge's count (2), and this much of the digest. */
#define PLC_TAG_SIZE 8U
#define PLC_PROOF_SIZE (2U + PLC_TAG_SIZE)

/* After so many wrong proofs in a row, each bars all for 1 s, then twice as long, up to 64 s. */
#define PLC_FREE_GUESSES 3U
#define PLC_DOUBLINGS 6U

/* SHA-256 of the key, the challenge and the message. The host uses it too. */
void plc_lock_digest(const struct plc_lock *lock, const struct plc_challenge *challenge,
                     const uint8_t *message, size_t size, uint8_t digest[PLC_SHA256_SIZE]);

/* In flash. NULL without a password. */
const struct plc_lock *plc_lock_of(const struct plc_engine *engine);

/* `request` is a proof and then the message. One that `writes` uses the challenge up. */
enum plc_status plc_check_proof(struct plc_engine *engine, struct plc_reader request, bool writes);

/* While there is a lock, the new one comes masked with the digest of the empty message. */
enum plc_status plc_change_lock(struct plc_engine *engine, const uint8_t *masked);

/* In STOP: gives up both programs, and only then both passwords. */
enum plc_status plc_erase(struct plc_engine *engine);

#endif
