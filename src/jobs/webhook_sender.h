/* A thread that tells ended jobs' callbacks, and tries again until they answer. */
#pragma once

#include "store/store.h"

typedef struct WebhookSender WebhookSender;

/* `allowed_hosts` must outlive it. NULL with a fault. */
WebhookSender *webhook_sender_start(Store *store, const char *allowed_hosts, Faults *faults);

/* The next three accept NULL, which is a service without webhooks. */

/* Tells it that a job has ended. */
void webhook_sender_wake(WebhookSender *sender);

/* Attempts that are under way are made again after the next start. */
void webhook_sender_free(WebhookSender *sender);

typedef enum {
    WEBHOOK_DELIVERED,
    WEBHOOK_POSTPONED,
    WEBHOOK_ABANDONED,
    WEBHOOK_OUTCOMES
} WebhookOutcome;

int64_t webhook_sender_count(const WebhookSender *sender, WebhookOutcome outcome);
