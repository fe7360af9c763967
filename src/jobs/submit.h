/* A request as the store keeps it: instance JSON, the settings, and the warnings from reading. */
#pragma once

#include "jobs/request.h"
#include "store/store.h"

/* Fills in what the submission takes from the request, and submits it. */
StoreResult submit_request(Store *store, const Request *request, Submission *submission, Job *job);

/* Each returns STORE_OK even if the stored JSON is invalid, so the caller must also check
 * `faults`. */
StoreResult load_request(Store *store, const Job *job, Request *request, Faults *faults);
StoreResult load_json(Store *store, const Job *job, JobPart part, Document *document,
                      Faults *faults);
