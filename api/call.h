/* One request's way from its headers to its reply: what libmicrohttpd calls. */
#pragma once

#include <semaphore.h>

#include "api/exchange.h"

/* What the calls of a server share: the context of each function below. */
typedef struct {
    Backend backend;
    atomic_int active;
    atomic_size_t buffered;   /* bytes of bodies */
    sem_t large_file_permits; /* for reading a large file */
} Calls;

enum MHD_Result call_on_request(void *context, struct MHD_Connection *connection, const char *path,
                                const char *method, const char *version, const char *upload,
                                size_t *upload_size, void **state);
void call_on_completed(void *context, struct MHD_Connection *connection, void **state,
                       enum MHD_RequestTerminationCode reason);

/* At the first line of a request. */
void *call_on_request_line(void *calls, const char *target, struct MHD_Connection *connection);
