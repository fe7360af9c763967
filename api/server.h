/* The HTTP server. Each connection has a thread, so a handler may block, and neither a large upload
 * nor a held poll delays anyone else. */
#pragma once

#include "api/exchange.h"

typedef struct Server Server;

/* Port 0 takes a free one, which server_start logs. NULL with a fault. */
Server *server_listen(const char *host, int port, Faults *faults);
bool server_start(Server *server, const Backend *backend, Faults *faults);

/* Gives the replies under way a moment to finish. Stop the queue first, to end those that wait. */
void server_free(Server *server);
