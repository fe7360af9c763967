/* The libmicrohttpd callbacks that take a request from its headers to its reply. */
#pragma once

#include "api/exchange.h"

/* libmicrohttpd keeps a request's target, its headers and those of the reply in one pool, and hangs
 * up without a word if the last do not fit. So a target is refused well before it fills the pool.
 */
enum { LONGEST_TARGET = 32 << 10, CONNECTION_MEMORY = 40 << 10 };

/* The state that all requests of a server share. It is the context of each callback below. */
typedef struct {
    Backend backend;
    atomic_int active;
    atomic_size_t buffered; /* bytes of request bodies held in memory */
    /* These are apart, so that drivers who fetch routes and planners who send maps do not wait for
     * each other. */
    Budget uploads, downloads;
} Calls;

enum MHD_Result call_on_request(void *context, struct MHD_Connection *connection, const char *path,
                                const char *method, const char *version, const char *upload,
                                size_t *upload_size, void **state);
void call_on_completed(void *context, struct MHD_Connection *connection, void **state,
                       enum MHD_RequestTerminationCode reason);

/* Called when the request line has arrived, before the headers. */
void *call_on_request_line(void *calls, const char *target, struct MHD_Connection *connection);
