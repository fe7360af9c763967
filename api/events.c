/* A job's progress as server-sent events. */
#include <stdlib.h>
#include <string.h>

#include "api/handlers.h"
#include "api/reply.h"
#include "formats/json_guard.h"
#include "jobs/job_json.h"

/* A disconnected client is noticed only when a write fails, so an idle stream sends heartbeats. */
enum { HEARTBEAT_SECONDS = 5, BLOCK_SIZE = 1024 };

/* A browser reconnects whenever a stream ends, with the last id that it saw, and only a 204 makes
 * it stop. The id has a block of its own, so that an event stays two lines. */
#define LAST_EVENT_ID "end"

typedef struct {
    Queue *queue;
    Job job; /* as last sent */
    Buffer pending;
    size_t sent;
} Stream;

static void add_event(Stream *stream) {
    json_t *json = job_to_json(&stream->job);
    char *data = json ? json_print(json, JSON_COMPACT | JSON_REAL_PRECISION(15)) : NULL;
    bool has_ended = job_has_ended(stream->job.status);
    if (data && has_ended)
        buffer_add_text(&stream->pending, "id: " LAST_EVENT_ID "\n\n");
    if (data)
        buffer_format(&stream->pending, "event: %s\ndata: %s\n\n", has_ended ? "end" : "progress",
                      data);
    free(data);
    json_decref(json);
}

/* Blocks this connection's thread until there is something to send, or nothing more will come. */
static void await_event(Stream *stream) {
    Job job = stream->job;
    stream->pending.size = stream->sent = 0;
    if (job_has_ended(job.status) || queue_is_stopping(stream->queue) ||
        queue_await(stream->queue, stream->job.owner, stream->job.id, UNTIL_CHANGED,
                    HEARTBEAT_SECONDS, &job) != STORE_OK)
        return;
    bool changed = job_progressed(&stream->job, &job);
    stream->job = job;
    if (changed)
        add_event(stream);
    else
        buffer_add_text(&stream->pending, ": waiting\n\n");
}

static ssize_t read_stream(void *context, uint64_t position, char *bytes, size_t room) {
    (void)position;
    Stream *stream = context;
    if (stream->sent == stream->pending.size)
        await_event(stream);
    size_t size =
        stream->pending.size - stream->sent < room ? stream->pending.size - stream->sent : room;
    if (size == 0)
        return MHD_CONTENT_READER_END_OF_STREAM;
    memcpy(bytes, stream->pending.bytes + stream->sent, size);
    stream->sent += size;
    return (ssize_t)size;
}

static void free_stream(void *context) {
    Stream *stream = context;
    buffer_free(&stream->pending);
    free(stream);
}

void get_events(Exchange *exchange) {
    Job job;
    const char *seen = exchange_header(exchange, "Last-Event-ID");
    if (!find_job(exchange, &job))
        return;
    if (seen && strcmp(seen, LAST_EVENT_ID) == 0 && job_has_ended(job.status)) {
        reply_constant(exchange, MHD_HTTP_NO_CONTENT, NULL, "");
        return;
    }
    Stream *stream = malloc(sizeof *stream);
    if (!stream) {
        reply_json(exchange, MHD_HTTP_OK, NULL);
        return;
    }
    *stream = (Stream){exchange->backend->queue, job};
    add_event(stream);
    struct MHD_Response *response = MHD_create_response_from_callback(
        MHD_SIZE_UNKNOWN, BLOCK_SIZE, read_stream, stream, free_stream);
    if (!response)
        free_stream(stream);
    reply_with(exchange, MHD_HTTP_OK, "text/event-stream", response);
    reply_header(exchange, "X-Accel-Buffering", "no"); /* or nginx holds the events back */
}
