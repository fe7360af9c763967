/* The HTTP server. Each connection has a thread, so a handler may block, and neither a large upload
 * nor a held poll delays anyone else. */
#pragma once

#include "api/exchange.h"

typedef struct Server Server;

/* Binds the port and reads the certificate, so that a failure of either shows before any job
 * starts. Returns NULL with a fault on failure. */
Server *server_open(const HttpSettings *settings, Store *store, Faults *faults);

/* Starts accepting requests, and logs the address that it listens on. */
bool server_start(Server *server, Queue *queue, InstanceCache *instances, Faults *faults);

/* Waits a few seconds for the requests in progress. Stop the queue first, so that long polls and
 * event streams end. */
void server_free(Server *server);
