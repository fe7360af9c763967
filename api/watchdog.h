/* Counts connections, and closes those that take too long to send a request. libmicrohttpd's own
 * timeout measures only idle time, so a client that sends a byte now and then never reaches it. */
#pragma once

#include <stdbool.h>

typedef struct Watchdog Watchdog;
typedef struct Watched Watched;

/* Without TLS (`is_plain_http`), the watchdog can write a 408 reply straight to a socket. Returns
 * NULL if it cannot start. */
Watchdog *watchdog_start(int max_connections, double timeout, bool is_plain_http);
void watchdog_free(Watchdog *watchdog);

/* Returns NULL when memory runs out. The functions below accept that NULL. */
Watched *watch_connection(Watchdog *watchdog, int socket);
void watch_closed(Watched *watched);

/* Whether the connection was opened past the limit. Such a connection gets a short timeout. */
bool watch_is_surplus(const Watched *watched);

typedef enum { PHASE_IDLE, PHASE_RECEIVING, PHASE_ANSWERING } Phase;

/* Restarts the connection's timeout. Returns false if the watchdog has already closed it. */
bool watch_set_phase(Watched *watched, Phase phase);

/* Answers 414 and ends the connection, unless it uses TLS. */
void watch_refuse_long_target(Watched *watched);
