/* The host's side of the program password: the key, and a code from it for each request. */
#ifndef PROTOCOL_SERVICES_AUTHENTICATION_H
#define PROTOCOL_SERVICES_AUTHENTICATION_H

#include "protocol/modbus/client.h"

/* An authenticated request is longer by the code and the service. */
#define AUTHENTICATION_OVERHEAD (PLC_AUTH_CODE_SIZE + 1U)

/* Fills in the key, from the credential's cost and salt. */
void derive_key(struct plc_credential *credential, const char *password);
/* With a fresh salt. */
bool credential_for(const char *password, struct plc_credential *credential, struct error *error);

/* `reply` is the body of the device's challenge. False if it wants what we cannot give. */
bool authenticator_take_challenge(struct authenticator *authenticator, struct plc_reader reply,
                                  struct error *error);
/* Writes the body of PLC_SERVICE_AUTHENTICATED. */
void write_authenticated(const struct authenticator *authenticator, uint8_t service,
                         struct plc_reader body, struct plc_writer *authenticated);

#endif
