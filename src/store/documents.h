/* Reading a job's JSON texts. A small one is a single row. A large one is kept in chunks, so that
 * no transaction is slow and a part can be read alone. */
#pragma once

#include "store/store.h"

enum { LARGEST_SMALL_DOCUMENT = 1 << 20 };

/* Sets `json` to the whole text. The caller frees it whatever the result. */
StoreResult store_read(Store *store, const Job *job, JobPart part, Buffer *json);

typedef struct {
    size_t size;
    Buffer text;    /* empty unless it is small */
    int64_t number; /* 0 unless it is in chunks */
    Buffer outline; /* empty unless it is in chunks, and was written with one */
} Glance;

/* Learns what can be learnt of a document cheaply. Call glance_free whatever the result. */
StoreResult store_glance(Store *store, const Job *job, JobPart part, Glance *glance);
void glance_free(Glance *glance);

/* Adds the bytes from `begin` up to `end` of a document that is in chunks. Returns STORE_MISSING if
 * it has been replaced or deleted since the glance. */
StoreResult store_read_range(Store *store, const Glance *glance, size_t begin, size_t end,
                             Buffer *json);
