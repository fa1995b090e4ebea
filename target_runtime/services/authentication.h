/*
 * The program password. The device holds only a key that the host has derived from it, and each
 * protected request carries a code made with that key, valid for it alone. There is no session.
 */
#ifndef PLC_SERVICES_AUTHENTICATION_H
#define PLC_SERVICES_AUTHENTICATION_H

#include "target_runtime/base/sha256.h"
#include "target_runtime/engine/engine.h"

/* The key is PBKDF2 with HMAC-SHA-256, in 2 to the power of `cost` rounds. */
#define PLC_CREDENTIAL_SCHEME 1U

/* As it is stored and sent. The scheme is 0 where there is no password. */
struct plc_credential {
    uint8_t scheme, cost;
    uint8_t salt[14];
    uint8_t key[16];
};

_Static_assert(sizeof(struct plc_credential) == PLC_SHA256_SIZE, "one digest masks it");

/* The code is the low half of the challenge's count (2), and this much of the digest. */
#define PLC_TAG_SIZE 8U
#define PLC_AUTH_CODE_SIZE (2U + PLC_TAG_SIZE)

/* After so many wrong codes in a row, each bars all for 1 s, then twice as long, up to 64 s. */
#define PLC_FREE_GUESSES 3U
#define PLC_DOUBLINGS 6U

/* SHA-256 of the key, the challenge and the message. The host uses it too. */
void plc_credential_digest(const struct plc_credential *credential,
                           const struct plc_challenge *challenge, const uint8_t *message,
                           size_t size, uint8_t digest[PLC_SHA256_SIZE]);

/* In flash. NULL without a password. */
const struct plc_credential *plc_credential_of(const struct plc_engine *engine);

/* `request` is the code and then the message. One that `writes` uses the challenge up. */
enum plc_status plc_authenticate(struct plc_engine *engine, struct plc_reader request, bool writes);

/* While there is a credential, the new one comes masked with the digest of the empty message. */
enum plc_status plc_change_credential(struct plc_engine *engine, const uint8_t *masked);

/* In STOP: gives up both programs, and only then both passwords. */
enum plc_status plc_erase(struct plc_engine *engine);

#endif
