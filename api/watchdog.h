/* Counts connections, and ends those that take too long to send a request. libmicrohttpd's own
 * timeout counts only silence, which a client that trickles never reaches. */
#pragma once

#include <stdbool.h>

typedef struct Watchdog Watchdog;
typedef struct Watched Watched;

/* `is_plain_http` is whether a socket takes plain HTTP. NULL when it cannot start. */
Watchdog *watchdog_start(int max_connections, double timeout, bool is_plain_http);
void watchdog_free(Watchdog *watchdog);

/* NULL when memory runs out; the others then do nothing. */
Watched *watch_connection(Watchdog *watchdog, int socket);
void watch_closed(Watched *watched);

/* Whether the connection came when there were too many; it is then soon ended. */
bool watch_is_surplus(const Watched *watched);

typedef enum { PHASE_IDLE, PHASE_RECEIVING, PHASE_ANSWERING } Phase;

/* False if the connection has been ended. */
bool watch_set_phase(Watched *watched, Phase phase);
