/* The webhooks that are still to be delivered, and the secrets that sign them. */
#pragma once

#include "store/secrets.h"
#include "store/store.h"

enum { LONGEST_CALLBACK = 2000, WEBHOOK_SECRET_BYTES = 32 };

#define WEBHOOK_SECRET_PREFIX "whsec_"

typedef struct {
    Job job;
    int attempt; /* from 1 */
    char url[LONGEST_CALLBACK + 1];
} Webhook;

/* Takes the webhook of an ended job that has been due for longest. Unless it is settled, it comes
 * due again after `lease` seconds. Returns STORE_MISSING if none is due. */
StoreResult store_claim_webhook(Store *store, double lease, Webhook *webhook);

/* Makes it due again in so many seconds, or with NAN never. */
StoreResult store_settle_webhook(Store *store, const Webhook *webhook, double retry_after);

/* The prefix and then base64. Each owner has its own, made when it is first asked for, so that none
 * can sign a message to another. */
StoreResult store_webhook_secret(Store *store, Owner owner, Secret *secret);
