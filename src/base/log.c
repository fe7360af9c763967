#include "base/log.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "base/utf8.h"

enum { LONGEST_MESSAGE = 1000, LONGEST_FIELD = 200, LONGEST_LINE = 14 * 1000 };

static bool writes_json;

void log_as_json(bool json) {
    writes_json = json;
}

Timestamp timestamp_of(double unix_seconds) {
    Timestamp stamp = {""};
    time_t whole = (time_t)unix_seconds;
    struct tm parts;
    if (gmtime_r(&whole, &parts)) {
        size_t length = strftime(stamp.text, sizeof stamp.text, "%Y-%m-%dT%H:%M:%S", &parts);
        snprintf(stamp.text + length, sizeof stamp.text - length, ".%03dZ",
                 (int)((unix_seconds - (double)whole) * 1000));
    }
    return stamp;
}

double unix_seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Long enough for every field at six bytes a character. */
typedef struct {
    char text[LONGEST_LINE];
    size_t size;
} Line;

#define PUT(line, ...) \
    ((line)->size += (size_t)snprintf((line)->text + (line)->size, \
                                      sizeof(line)->text - (line)->size, __VA_ARGS__))

static bool begins_secret(const char *text) {
    return *text == KEY_PREFIX[0] && (strncmp(text, KEY_PREFIX, strlen(KEY_PREFIX)) == 0 ||
                                      strncmp(text, LINK_PREFIX, strlen(LINK_PREFIX)) == 0);
}

static void put_text(Line *line, const char *name, const char *text, size_t longest) {
    if (!text || !*text)
        return;
    if (writes_json)
        PUT(line, ",\"%s\":\"", name);
    else
        PUT(line, " ");
    for (size_t i = 0; text[i] && i < longest; i++) {
        unsigned char byte = (unsigned char)text[i];
        if (begins_secret(text + i)) {
            PUT(line, "(key)");
            i += strcspn(text + i, "/ ") - 1;
        } else if (byte < ' ' || byte == '\\' || byte == '"' || (byte > '~' && !writes_json)) {
            PUT(line, writes_json ? "\\u%04x" : "\\x%02x", byte);
        } else {
            line->text[line->size++] = (char)byte;
        }
    }
    if (writes_json)
        PUT(line, "\"");
}

void log_about(const LogTopic *topic, const char *format, ...) {
    char message[LONGEST_MESSAGE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    Line line;
    line.size = 0;
    PUT(&line, writes_json ? "{\"time\":\"%s\",\"level\":\"%s\"" : "%s %s",
        timestamp_of(unix_seconds_now()).text, topic->is_error ? "error" : "info");
    put_text(&line, "message", message, LONGEST_MESSAGE);
    put_text(&line, "method", topic->method, LONGEST_FIELD);
    put_text(&line, "path", topic->path, LONGEST_FIELD);
    if (topic->status)
        PUT(&line, writes_json ? ",\"status\":%u,\"ms\":%.1f" : " %u %.1f ms", topic->status,
            topic->milliseconds);
    put_text(&line, "job_id", topic->job, LONGEST_FIELD);
    put_text(&line, "request_id", topic->request, LONGEST_FIELD);
    put_text(&line, "key_id", topic->key, LONGEST_FIELD);
    PUT(&line, "%s", writes_json ? "}" : "");
    utf8_make_printable(line.text);
    line.text[line.size++] = '\n';
    fwrite(line.text, 1, line.size, stderr);
}
