/* Who may ask what: keys, hosts, origins and rates. */
#pragma once

#include "api/exchange.h"

typedef struct Gate Gate;

/* NULL with a fault, also if the service would be open beyond loopback without being told to. */
Gate *gate_new(const Backend *backend, bool on_loopback, Faults *faults);
void gate_free(Gate *gate);

/* As soon as the headers are in: sets the exchange's key, or replies. */
void gate_admit(Exchange *exchange);

/* Whether requests need a key, as last seen. */
bool gate_needs_keys(const Gate *gate);

/* Lets a web page of an allowed origin read the reply. */
void gate_add_cors_headers(Exchange *exchange);
