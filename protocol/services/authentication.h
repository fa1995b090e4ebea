/* The host's side of the program password: the key, and a proof of it for each guarded request. */
#ifndef PROTOCOL_SERVICES_AUTHENTICATION_H
#define PROTOCOL_SERVICES_AUTHENTICATION_H

#include "protocol/modbus/client.h"

/* A proved request is longer by the proof and the service. */
#define PROOF_OVERHEAD (PLC_PROOF_SIZE + 1U)

/* Fills in the key, from the lock's cost and salt. */
void derive_key(struct plc_lock *lock, const char *password);
/* With a fresh salt. */
bool lock_for(const char *password, struct plc_lock *lock, struct error *error);

/* `reply` is the body of the device's challenge. False if it wants what we cannot give. */
bool prover_take_challenge(struct prover *prover, struct plc_reader reply, struct error *error);
/* Writes the body of PLC_SERVICE_PROVED. */
void prove(const struct prover *prover, uint8_t service, struct plc_reader body,
           struct plc_writer *proved);

#endif
