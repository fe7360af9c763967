/* The HTTP server. Each connection has a thread, so a handler may block, and neither a large upload
 * nor a held poll delays anyone else. */
#pragma once

#include "api/exchange.h"

typedef struct Server Server;

/* Takes the port and reads the certificate, so that either fails before any job starts. NULL with a
 * fault. */
Server *server_open(const HttpSettings *settings, Store *store, Faults *faults);

/* Logs its address. */
bool server_start(Server *server, Queue *queue, Faults *faults);

/* Gives the replies under way a moment to finish. Stop the queue first, to end those that wait. */
void server_free(Server *server);
