/* Counts connections, and closes those that take too long to send a request. libmicrohttpd's own
 * timeout measures only idle time, so a client that sends a byte now and then never reaches it. */
#pragma once

#include <stdbool.h>

typedef struct Watchdog Watchdog;
typedef struct Watched Watched;

/* Returns NULL if it cannot start. */
Watchdog *watchdog_start(int max_connections, double timeout);
void watchdog_free(Watchdog *watchdog);

/* Returns NULL when memory runs out. The functions below accept that NULL. */
Watched *watch_connection(Watchdog *watchdog, int socket);
void watch_closed(Watched *watched);

/* Whether the connection was opened past the limit. Such a connection gets a short timeout. */
bool watch_is_surplus(const Watched *watched);

typedef enum { PHASE_IDLE, PHASE_RECEIVING, PHASE_ANSWERING } Phase;

/* Restarts the connection's timeout. Returns false if the watchdog has already closed it. */
bool watch_set_phase(Watched *watched, Phase phase);

/* Sets PHASE_RECEIVING. `tls` is the connection's GnuTLS session, or NULL. */
void watch_begin_request(Watched *watched, void *tls);

/* Answers 414 and ends the connection. */
void watch_refuse_long_target(Watched *watched);
