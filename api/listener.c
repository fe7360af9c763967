#include "api/listener.h"

#include <errno.h>
#include <netdb.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static bool bind_to(Listener *listener, const struct addrinfo *address) {
    int yes = 1;
    struct sockaddr_storage bound;
    socklen_t size = sizeof bound;
    char host[80];
    char port[8];
    listener->socket = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (listener->socket < 0 ||
        setsockopt(listener->socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes) != 0 ||
        bind(listener->socket, address->ai_addr, address->ai_addrlen) != 0 ||
        listen(listener->socket, SOMAXCONN) != 0 ||
        getsockname(listener->socket, (struct sockaddr *)&bound, &size) != 0 ||
        getnameinfo((struct sockaddr *)&bound, size, host, sizeof host, port, sizeof port,
                    NI_NUMERICHOST | NI_NUMERICSERV) != 0)
        return false;
    snprintf(listener->authority, sizeof listener->authority,
             address->ai_family == AF_INET6 ? "[%s]:%s" : "%s:%s", host, port);
    listener->on_loopback = strncmp(host, "127.", 4) == 0 || strcmp(host, "::1") == 0;
    return true;
}

/* Prefers an IPv4 address, because every client tries IPv4 for "localhost". */
static const struct addrinfo *preferred(const struct addrinfo *addresses) {
    for (const struct addrinfo *address = addresses; address; address = address->ai_next)
        if (address->ai_family == AF_INET)
            return address;
    return addresses;
}

Listener listen_on(const char *host, int port, Faults *faults) {
    Listener listener = {-1};
    char service[16];
    snprintf(service, sizeof service, "%d", port);
    struct addrinfo *addresses = NULL;
    int error =
        getaddrinfo(host, service, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &addresses);
    if (error || !addresses) {
        fail(faults, STATUS_INVALID, "cannot find the host %s: %s", host, gai_strerror(error));
        return listener;
    }
    if (!bind_to(&listener, preferred(addresses))) {
        fail(faults, STATUS_INTERNAL, "cannot listen on %s port %d: %s", host, port,
             strerror(errno));
        if (listener.socket >= 0)
            close(listener.socket);
        listener.socket = -1;
    }
    freeaddrinfo(addresses);
    return listener;
}
