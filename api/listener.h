/* The listening socket. */
#pragma once

#include "base/faults.h"

typedef struct {
    int socket; /* -1 after a fault */
    bool on_loopback;
    char authority[100]; /* the address and port, as a URL has them */
} Listener;

/* Port 0 takes a free one. */
Listener listen_on(const char *host, int port, Faults *faults);
