#include "protocol/services/authentication.h"

#include <string.h>
#include <sys/random.h>

#include "codec/image/device_program.h"
#include "target_runtime/modbus/wire.h"
#include "target_runtime/services/messages.h"

/* As powers of two. Below the first, a false device could get a proof that is cheap to crack. */
enum {
    COST = 14,
    COST_MAX = 22
};

/* HMAC of RFC 2104, with the key already hashed into both halves. */
struct hmac {
    struct plc_sha256 inner, outer;
};

static struct plc_sha256 keyed(const uint8_t key[PLC_SHA256_BLOCK], uint8_t pad)
{
    struct plc_sha256 hash;
    plc_sha256_begin(&hash);
    for (size_t i = 0; i < PLC_SHA256_BLOCK; i++)
        plc_sha256_add(&hash, &(uint8_t){key[i] ^ pad}, 1);
    return hash;
}

static struct hmac hmac_of(const char *password)
{
    uint8_t key[PLC_SHA256_BLOCK] = {0};
    const size_t size = strlen(password);
    if (size <= sizeof key) {
        for (size_t i = 0; i < size; i++)
            key[i] = (uint8_t)password[i];
    } else {
        struct plc_sha256 hash;
        plc_sha256_begin(&hash);
        plc_sha256_add(&hash, password, size);
        plc_sha256_end(&hash, key);
    }
    return (struct hmac){keyed(key, 0x36), keyed(key, 0x5C)};
}

/* In place, for a message of a digest's size at most. */
static void hmac_run(struct hmac hmac, uint8_t bytes[PLC_SHA256_SIZE], size_t size)
{
    plc_sha256_add(&hmac.inner, bytes, size);
    plc_sha256_end(&hmac.inner, bytes);
    plc_sha256_add(&hmac.outer, bytes, PLC_SHA256_SIZE);
    plc_sha256_end(&hmac.outer, bytes);
}

/* The first block of PBKDF2, of RFC 8018. */
void derive_key(struct plc_lock *lock, const char *password)
{
    const struct hmac hmac = hmac_of(password);
    uint8_t round[PLC_SHA256_SIZE] = {0};
    size_t size = sizeof lock->salt + sizeof(uint32_t);
    memcpy(round, lock->salt, sizeof lock->salt);
    round[size - 1] = 1;
    memset(lock->key, 0, sizeof lock->key);
    for (uint32_t left = 1U << lock->cost; left > 0; left--, size = sizeof round) {
        hmac_run(hmac, round, size);
        for (size_t i = 0; i < sizeof lock->key; i++)
            lock->key[i] ^= round[i];
    }
}

bool lock_for(const char *password, struct plc_lock *lock, struct error *error)
{
    *lock = (struct plc_lock){.scheme = PLC_LOCK_SCHEME, .cost = COST};
    if (getrandom(lock->salt, sizeof lock->salt, 0) != sizeof lock->salt)
        return FAIL(error, ERROR_REFUSED,
                    "this computer gives no random numbers for the salt; use another");
    derive_key(lock, password);
    return true;
}

bool prover_take_challenge(struct prover *prover, struct plc_reader reply, struct error *error)
{
    const size_t public_size = offsetof(struct plc_lock, key);
    prover->is_ready = false;
    prover->challenge.count = plc_read32(&reply);
    prover->challenge.random = plc_read32(&reply);
    if (reply.left == 0)
        return true;
    if (reply.left < public_size ||
        reply.at[offsetof(struct plc_lock, scheme)] != PLC_LOCK_SCHEME ||
        reply.at[offsetof(struct plc_lock, cost)] < COST ||
        reply.at[offsetof(struct plc_lock, cost)] > COST_MAX)
        return FAIL(error, ERROR_REFUSED,
                    "the device's password is of a kind that this plcterm does not know; update "
                    "plcterm");
    if (!prover->password.text[0])
        return REFUSE(error, PLC_LOCKED);
    if (memcmp(&prover->lock, reply.at, public_size) != 0) {
        memcpy(&prover->lock, reply.at, public_size);
        derive_key(&prover->lock, prover->password.text);
        prover->was_refused = false;
    }
    prover->is_ready = !prover->was_refused;
    return prover->is_ready || REFUSE(error, PLC_WRONG_PASSWORD);
}

void prove(const struct prover *prover, uint8_t service, struct plc_reader body,
           struct plc_writer *proved)
{
    uint8_t message[1 + PLC_REQUEST_MAX] = {service};
    uint8_t digest[PLC_SHA256_SIZE];
    memcpy(message + 1, body.at, body.left);
    if (service == PLC_SERVICE_SET_LOCK) {
        const struct plc_challenge next = {prover->challenge.count + 1, prover->challenge.random};
        plc_lock_digest(&prover->lock, &next, NULL, 0, digest);
        for (size_t i = 0; i < sizeof digest; i++)
            message[1 + i] ^= digest[i];
    }
    plc_lock_digest(&prover->lock, &prover->challenge, message, 1 + body.left, digest);
    plc_write16(proved, prover->challenge.count);
    plc_write_bytes(proved, digest, PLC_TAG_SIZE);
    plc_write_bytes(proved, message, 1 + body.left);
}
