#include "jobs/webhook_sender.h"

#include <math.h>
#include <pthread.h>
#include <sodium.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "base/clock.h"
#include "base/log.h"
#include "jobs/allowed_hosts.h"
#include "jobs/webhook_request.h"

/* So many are under way at once, so that a receiver that hangs does not hold up the others. */
enum { SLOTS = 32, HTTP_GONE = 410 };

/* Seconds. A node that dies during an attempt leaves the webhook to others after the lease. */
#define POLL_INTERVAL 1.0
#define LEASE (WEBHOOK_TIMEOUT_SECONDS + 5.0)

/* The seconds before each further attempt: about two days in all. */
static const double PAUSES[] = {1, 5, 30, 120, 600, 1800, 7200, 18000, 36000, 86400};

struct WebhookSender {
    Store *store;
    const char *allowed_hosts;
    CURLM *transfers;
    pthread_t thread;
    atomic_bool stopping, is_woken;
    atomic_int_fast64_t counts[WEBHOOK_OUTCOMES];
    WebhookRequest slots[SLOTS]; /* those with a transfer are under way */
};

/* The jitter keeps the webhooks that failed together from coming back together. */
static double pause_after(int attempt) {
    return attempt > (int)(sizeof PAUSES / sizeof *PAUSES)
               ? NAN
               : PAUSES[attempt - 1] * (0.9 + 0.0002 * randombytes_uniform(1000));
}

/* `failure` is NULL if it was delivered. The URL is not logged, since it may hold a secret. */
static void settle(WebhookSender *sender, const Webhook *webhook, const char *failure,
                   bool may_retry) {
    double pause = failure && may_retry ? pause_after(webhook->attempt) : NAN;
    LogTopic topic = {failure && isnan(pause), .job = webhook->job.id};
    store_settle_webhook(sender->store, webhook, pause);
    if (!failure) {
        sender->counts[WEBHOOK_DELIVERED]++;
        log_about(&topic, "webhook delivered at attempt %d", webhook->attempt);
    } else if (isnan(pause)) {
        sender->counts[WEBHOOK_ABANDONED]++;
        log_about(&topic, "webhook given up at attempt %d: %s", webhook->attempt, failure);
    } else {
        sender->counts[WEBHOOK_POSTPONED]++;
        log_about(&topic, "webhook failed at attempt %d: %s; the next is in %.0f s",
                  webhook->attempt, failure, pause);
    }
}

static void finish(WebhookSender *sender, WebhookRequest *request, CURLcode code) {
    long status = 0;
    char answer[40];
    curl_easy_getinfo(request->transfer, CURLINFO_RESPONSE_CODE, &status);
    snprintf(answer, sizeof answer, "the answer was %ld", status);
    const char *failure = status ? answer : curl_easy_strerror(code);
    if (code == CURLE_COULDNT_CONNECT && request->address_refused)
        failure = "the host has an address that is neither public nor in --webhook-hosts";
    settle(sender, &request->webhook, status / 100 == 2 ? NULL : failure, status != HTTP_GONE);
}

static void close_slot(WebhookSender *sender, WebhookRequest *request) {
    curl_multi_remove_handle(sender->transfers, request->transfer);
    webhook_request_close(request);
}

/* The list is asked again, since it may have changed since the job was accepted. */
static void begin(WebhookSender *sender, WebhookRequest *request) {
    const Webhook *webhook = &request->webhook;
    Faults faults = {0};
    Secret secret;
    request->allowed_hosts = sender->allowed_hosts;
    if (!check_callback(sender->allowed_hosts, webhook->url, &faults)) {
        settle(sender, webhook, faults.items[0].message, true);
    } else if (store_webhook_secret(sender->store, webhook->job.owner, &secret) != STORE_OK) {
        settle(sender, webhook, store_error(), true);
    } else if (!webhook_request_open(request, &secret) ||
               curl_multi_add_handle(sender->transfers, request->transfer) != CURLM_OK) {
        settle(sender, webhook, "out of memory", true);
        webhook_request_close(request);
    }
}

static void begin_those_due(WebhookSender *sender) {
    for (WebhookRequest *slot = sender->slots; slot < sender->slots + SLOTS; slot++) {
        if (slot->transfer)
            continue;
        if (store_claim_webhook(sender->store, LEASE, &slot->webhook) != STORE_OK)
            return;
        begin(sender, slot);
    }
}

/* Returns whether a slot came free. */
static bool finish_those_answered(WebhookSender *sender) {
    int left = 0;
    bool any = false;
    curl_multi_perform(sender->transfers, &left);
    for (const CURLMsg *message = NULL;
         (message = curl_multi_info_read(sender->transfers, &left));) {
        WebhookRequest *slot = sender->slots;
        while (slot->transfer != message->easy_handle)
            slot++;
        finish(sender, slot, message->data.result);
        close_slot(sender, slot);
        any = true;
    }
    return any;
}

static void *run_sender(void *argument) {
    WebhookSender *sender = argument;
    for (double next_look = 0; !sender->stopping;) {
        bool has_room = finish_those_answered(sender);
        if (atomic_exchange(&sender->is_woken, false) || has_room || clock_seconds() >= next_look) {
            begin_those_due(sender);
            next_look = clock_seconds() + POLL_INTERVAL;
        }
        curl_multi_poll(sender->transfers, NULL, 0,
                        (int)ceil(1000 * fmax(next_look - clock_seconds(), 0)), NULL);
    }
    return NULL;
}

WebhookSender *webhook_sender_start(Store *store, const char *allowed_hosts, Faults *faults) {
    WebhookSender *sender = calloc(1, sizeof *sender);
    bool has_curl = sender && curl_global_init(CURL_GLOBAL_DEFAULT) == CURLE_OK;
    if (has_curl) {
        sender->store = store;
        sender->allowed_hosts = allowed_hosts;
        sender->transfers = curl_multi_init();
        if (sender->transfers && pthread_create(&sender->thread, NULL, run_sender, sender) == 0)
            return sender;
        curl_multi_cleanup(sender->transfers);
        curl_global_cleanup();
    }
    free(sender);
    fail(faults, STATUS_INTERNAL, "cannot start the thread that sends webhooks");
    return NULL;
}

void webhook_sender_wake(WebhookSender *sender) {
    if (sender && !atomic_exchange(&sender->is_woken, true))
        curl_multi_wakeup(sender->transfers);
}

void webhook_sender_free(WebhookSender *sender) {
    if (!sender)
        return;
    sender->stopping = true;
    curl_multi_wakeup(sender->transfers);
    pthread_join(sender->thread, NULL);
    for (WebhookRequest *slot = sender->slots; slot < sender->slots + SLOTS; slot++) {
        if (!slot->transfer)
            continue;
        store_settle_webhook(sender->store, &slot->webhook, 0);
        close_slot(sender, slot);
    }
    curl_multi_cleanup(sender->transfers);
    curl_global_cleanup();
    free(sender);
}

int64_t webhook_sender_count(const WebhookSender *sender, WebhookOutcome outcome) {
    return sender ? sender->counts[outcome] : 0;
}
