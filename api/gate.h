/* Access control: API keys, allowed hosts and origins, and rate limits. */
#pragma once

#include "api/exchange.h"

typedef struct Gate Gate;

/* Returns NULL with a fault on failure, which includes listening beyond loopback without keys and
 * without --allow-open. */
Gate *gate_new(const Backend *backend, bool on_loopback, Faults *faults);
void gate_free(Gate *gate);

/* Call it once the headers have arrived. It sets the exchange's key, or replies with a refusal or
 * to a CORS preflight. */
void gate_admit(Exchange *exchange);

/* A driver's requests have a rate of their own for each key, so that a leaked link cannot use up
 * the key's. If it returns false, it has made the error reply. */
bool gate_admit_driver(Exchange *exchange, Owner owner);

/* Whether requests need a key, as last seen. */
bool gate_needs_keys(const Gate *gate);

/* Lets a web page of an allowed origin read the reply. */
void gate_add_cors_headers(Exchange *exchange);
