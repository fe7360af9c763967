#include "store/webhooks.h"

#include <math.h>
#include <sodium.h>
#include <stdio.h>
#include <string.h>

#include "store/parts.h"

StoreResult store_claim_webhook(Store *store, double lease, Webhook *webhook) {
    BEGIN(store->writing, ACCESS_WRITE_LAZY);
    /* A job has ended when it has no tickets. */
    bool found = connection_query(
        connection,
        "UPDATE webhooks SET attempts = attempts + 1, due_at = unix_now() + $1 WHERE job ="
        " (SELECT job FROM webhooks WHERE due_at <= unix_now()"
        " AND NOT EXISTS (SELECT 1 FROM tickets WHERE tickets.job = webhooks.job)"
        " ORDER BY due_at, job LIMIT 1 {FOR UPDATE SKIP LOCKED}) RETURNING job, attempts, url",
        "d", lease);
    if (!found)
        return finish(connection, false);
    int64_t number = row_integer(connection, 0);
    webhook->attempt = (int)row_integer(connection, 1);
    snprintf(webhook->url, sizeof webhook->url, "%s", row_text(connection, 2));
    found = connection_query(connection, "SELECT " JOB_COLUMNS " FROM jobs WHERE number = $1", "i",
                             number);
    return finish(connection, read_job(connection, found, &webhook->job));
}

StoreResult store_settle_webhook(Store *store, const Webhook *webhook, double retry_after) {
    BEGIN(store->writing, ACCESS_WRITE_LAZY);
    if (isnan(retry_after))
        connection_query(connection, "DELETE FROM webhooks WHERE job = $1", "i",
                         webhook->job.number);
    else
        connection_query(connection, "UPDATE webhooks SET due_at = unix_now() + $2 WHERE job = $1",
                         "id", webhook->job.number, retry_after);
    return finish(connection, true);
}

static StoreResult read_secret(Store *store, Owner owner, Secret *secret) {
    BEGIN(store->fetching, ACCESS_READ);
    bool found = connection_query(connection, "SELECT secret FROM webhook_secrets WHERE owner = $1",
                                  "i", owner);
    if (found)
        snprintf(secret->text, sizeof secret->text, "%s", row_text(connection, 0));
    return finish(connection, found);
}

static StoreResult add_secret(Store *store, Owner owner) {
    unsigned char bytes[WEBHOOK_SECRET_BYTES];
    Secret secret = {WEBHOOK_SECRET_PREFIX};
    size_t used = strlen(secret.text);
    randombytes_buf(bytes, sizeof bytes);
    sodium_bin2base64(secret.text + used, sizeof secret.text - used, bytes, sizeof bytes,
                      sodium_base64_VARIANT_ORIGINAL);
    BEGIN(store->writing, ACCESS_WRITE);
    connection_query(
        connection,
        "INSERT INTO webhook_secrets (owner, secret) VALUES ($1, $2) ON CONFLICT DO NOTHING", "is",
        owner, secret.text);
    return finish(connection, true);
}

StoreResult store_webhook_secret(Store *store, Owner owner, Secret *secret) {
    StoreResult result = read_secret(store, owner, secret);
    if (result != STORE_MISSING)
        return result;
    result = add_secret(store, owner);
    return result == STORE_OK ? read_secret(store, owner, secret) : result;
}
