/* Links that let a driver read one route without a key. Only a hash of each token is kept. */
#pragma once

#include "store/secrets.h"
#include "store/store.h"

enum { MAX_DRIVER_LINKS = 10 * 1000 }; /* for each job */

typedef struct {
    char id[17]; /* public, for lists and for revoking it */
    int route;   /* from 1 */
    double created_at, expires_at;
} DriverLink;

/* Returns STORE_QUEUE_FULL if the job has MAX_DRIVER_LINKS that have not expired. */
StoreResult store_add_driver_link(Store *store, const Job *job, int route, double seconds,
                                  DriverLink *link, Secret *token);

/* Adds each of the job's DriverLinks that has not expired, oldest first. */
StoreResult store_list_driver_links(Store *store, const Job *job, Buffer *links);
StoreResult store_revoke_driver_link(Store *store, const Job *job, const char *id);

/* Returns STORE_MISSING also if the link has expired, or its job's key has been revoked. */
StoreResult store_follow_driver_link(Store *store, const char *token, DriverLink *link, Job *job);
