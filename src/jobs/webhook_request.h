/* One attempt to deliver a webhook, signed as the Standard Webhooks specification says. */
#pragma once

#include <curl/curl.h>

#include "store/webhooks.h"

enum { WEBHOOK_TIMEOUT_SECONDS = 15 };

typedef struct {
    Webhook webhook;
    const char *allowed_hosts;
    CURL *transfer;
    struct curl_slist *headers;
    bool address_refused;
} WebhookRequest;

/* The caller sets the first two members. False when memory runs out. Call webhook_request_close
 * whatever the result. */
bool webhook_request_open(WebhookRequest *request, const Secret *secret);
void webhook_request_close(WebhookRequest *request);

typedef struct {
    char text[48];
} Signature;

/* The value of the header webhook-signature; empty if the secret is not one. */
Signature webhook_signature(const Secret *secret, const char *id, int64_t timestamp,
                            const char *body);
