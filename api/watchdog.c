#include "api/watchdog.h"

#include <gnutls/gnutls.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>
#include <sys/socket.h>

#include "base/clock.h"
#include "base/event.h"

/* Seconds. */
#define ROUND_INTERVAL 0.1
#define SURPLUS_TIMEOUT 0.5

struct Watched {
    LIST_ENTRY(Watched) others;
    Watchdog *watchdog;
    int socket;
    bool is_surplus, is_ended;
    gnutls_session_t tls;
    Phase phase;
    double deadline;
};

struct Watchdog {
    int max_connections;
    double timeout;
    pthread_t thread;
    Event stop;
    pthread_mutex_t mutex; /* guards the rest, and each connection's phase */
    int admitted;
    LIST_HEAD(, Watched) connections;
};

/* A whole reply, for a request that libmicrohttpd has not finished reading. */
#define REFUSAL(status, title, code, detail) \
    "HTTP/1.1 " #status " " title "\r\nConnection: close\r\n" \
    "Content-Type: application/problem+json\r\n\r\n" \
    "{\"type\": \"about:blank\", \"title\": \"" title "\", \"status\": " #status ", " \
    "\"code\": \"" code "\", \"detail\": \"" detail "\", \"errors\": []}\n"

static const char TOO_SLOW[] =
    REFUSAL(408, "Request Timeout", "request_timeout", "the request took too long to send");
static const char TOO_LONG[] = REFUSAL(
    414, "URI Too Long", "uri_too_long",
    "the URL is too long; send the file and its options, such as an area, as multipart/form-data");

/* GnuTLS lets one thread send while another receives, which is all that the connection's own thread
 * does in this phase. The socket does not block. */
static void end_connection(Watched *watched, const char *refusal) {
    if (watched->phase == PHASE_RECEIVING && watched->tls) {
        gnutls_record_send(watched->tls, refusal, strlen(refusal));
        gnutls_alert_send(watched->tls, GNUTLS_AL_WARNING, GNUTLS_A_CLOSE_NOTIFY);
    } else if (watched->phase == PHASE_RECEIVING) {
        send(watched->socket, refusal, strlen(refusal), MSG_DONTWAIT | MSG_NOSIGNAL);
    }
    shutdown(watched->socket, SHUT_RDWR);
    watched->is_ended = true;
}

static void *run_watchdog(void *argument) {
    Watchdog *watchdog = argument;
    while (!event_wait(&watchdog->stop, 0, ROUND_INTERVAL)) {
        double now = clock_seconds();
        pthread_mutex_lock(&watchdog->mutex);
        Watched *watched = NULL;
        LIST_FOREACH(watched, &watchdog->connections, others) {
            if (!watched->is_ended && watched->phase != PHASE_ANSWERING && now > watched->deadline)
                end_connection(watched, TOO_SLOW);
        }
        pthread_mutex_unlock(&watchdog->mutex);
    }
    return NULL;
}

Watchdog *watchdog_start(int max_connections, double timeout) {
    Watchdog *watchdog = malloc(sizeof *watchdog);
    if (!watchdog)
        return NULL;
    *watchdog =
        (Watchdog){max_connections, timeout, .stop = NEW_EVENT, .mutex = PTHREAD_MUTEX_INITIALIZER};
    if (pthread_create(&watchdog->thread, NULL, run_watchdog, watchdog) == 0)
        return watchdog;
    free(watchdog);
    return NULL;
}

void watchdog_free(Watchdog *watchdog) {
    if (!watchdog)
        return;
    event_raise(&watchdog->stop);
    pthread_join(watchdog->thread, NULL);
    free(watchdog);
}

static double deadline_for(const Watched *watched) {
    return clock_seconds() + (watched->is_surplus ? SURPLUS_TIMEOUT : watched->watchdog->timeout);
}

Watched *watch_connection(Watchdog *watchdog, int socket) {
    Watched *watched = malloc(sizeof *watched);
    if (!watched)
        return NULL;
    pthread_mutex_lock(&watchdog->mutex);
    *watched =
        (Watched){.watchdog = watchdog, socket, watchdog->admitted >= watchdog->max_connections};
    watched->deadline = deadline_for(watched);
    watchdog->admitted += !watched->is_surplus;
    LIST_INSERT_HEAD(&watchdog->connections, watched, others);
    pthread_mutex_unlock(&watchdog->mutex);
    return watched;
}

void watch_closed(Watched *watched) {
    if (!watched)
        return;
    pthread_mutex_lock(&watched->watchdog->mutex);
    watched->watchdog->admitted -= !watched->is_surplus;
    LIST_REMOVE(watched, others);
    pthread_mutex_unlock(&watched->watchdog->mutex);
    free(watched);
}

bool watch_is_surplus(const Watched *watched) {
    return !watched || watched->is_surplus;
}

bool watch_set_phase(Watched *watched, Phase phase) {
    if (!watched)
        return true;
    pthread_mutex_lock(&watched->watchdog->mutex);
    watched->phase = phase;
    watched->deadline = deadline_for(watched);
    bool is_open = !watched->is_ended;
    pthread_mutex_unlock(&watched->watchdog->mutex);
    return is_open;
}

void watch_begin_request(Watched *watched, void *tls) {
    if (!watched)
        return;
    pthread_mutex_lock(&watched->watchdog->mutex);
    watched->tls = tls;
    pthread_mutex_unlock(&watched->watchdog->mutex);
    watch_set_phase(watched, PHASE_RECEIVING);
}

void watch_refuse_long_target(Watched *watched) {
    if (!watched)
        return;
    pthread_mutex_lock(&watched->watchdog->mutex);
    if (!watched->is_ended)
        end_connection(watched, TOO_LONG);
    pthread_mutex_unlock(&watched->watchdog->mutex);
}
