#pragma once

#include "api/exchange.h"

typedef enum {
    FOR_PROBES,  /* needs no key, and is on every node */
    FOR_METRICS, /* is on every node */
    FOR_ANYONE,  /* needs no key */
    FOR_DRIVERS, /* needs no key, but a link's token */
    FOR_KEYS,
} Audience;

typedef struct Endpoint {
    const char *method;
    const char *pattern; /* as openapi.yaml writes it; NULL for any file of the page */
    Handler *handler;
    Audience audience;
    bool reads_files; /* it parses files, which takes many times their size in memory */
} Endpoint;

enum { MAX_ENDPOINTS = 32 };

/* Ends in {0}. */
extern const Endpoint ENDPOINTS[MAX_ENDPOINTS];

/* Sets the exchange's endpoint, and the ids in its path. */
void find_endpoint(Exchange *exchange);

/* Replies to the exchange: by its handler, or with 404 or 405. */
void route(Exchange *exchange);
