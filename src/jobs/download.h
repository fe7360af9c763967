/* A job's documents from the store, in the form that a client asks for. The time and memory follow
 * the routes that are asked for, not the whole plan. */
#pragma once

#include "base/budget.h"
#include "jobs/deliver.h"
#include "jobs/instance_cache.h"

typedef struct {
    Store *store;
    InstanceCache *instances;
    Reservation *memory; /* if it has timed out, the fault is a lack of memory */
    const Job *job;
    Faults *faults;
    char *file; /* the result, for the caller to free; NULL after a fault or a failure */
} Download;

/* Each returns STORE_MISSING if there is no such document, and STORE_OK also with a fault. */
StoreResult download_document(Download *download, JobPart part);
StoreResult download_solution(Download *download, const Delivery *delivery);
