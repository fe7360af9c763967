/* A job's stored solution, of which single routes can be read without the rest. */
#pragma once

#include <jansson.h>

#include "base/budget.h"
#include "store/documents.h"

typedef struct {
    Store *store;
    Glance glance;   /* its text is the whole solution, unless that can be read in parts */
    json_t *outline; /* as solution_outline describes it */
} StoredPlan;

/* Returns STORE_MISSING if the job has no solution, and STORE_OK also with a fault. With
 * `all_at_once`, or for a solution that an earlier release stored, it reserves the memory for the
 * whole text and reads that. Call stored_plan_close whatever the result. */
StoreResult stored_plan_open(StoredPlan *plan, Store *store, const Job *job, bool all_at_once,
                             Reservation *memory, Faults *faults);
void stored_plan_close(StoredPlan *plan);

/* Each adds a part of the text, and returns STORE_MISSING if a better plan has replaced this one.
 * The head is all before the first route, and the tail all after the last. `routes` are items of
 * the outline, and get commas between them. */
StoreResult stored_plan_add_head(const StoredPlan *plan, Buffer *text);
StoreResult stored_plan_add_routes(const StoredPlan *plan, const json_t *routes, Buffer *text);
StoreResult stored_plan_add_tail(const StoredPlan *plan, Buffer *text);

double stored_routes_size(const json_t *routes);

/* Of the head and the tail together. */
double stored_plan_frame_size(const StoredPlan *plan);
