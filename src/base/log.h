#pragma once

#include <stdbool.h>

typedef struct {
    char text[32];
} Timestamp;

/* RFC 3339, in UTC, to the millisecond. */
Timestamp timestamp_of(double unix_seconds);
double unix_seconds_now(void);

/* Call it before any thread starts. */
void log_as_json(bool json);

/* What a line is about. Any member may be left empty. */
typedef struct {
    bool is_error;
    const char *request, *job, *key, *method, *path; /* `key` is a key's id, never the key */
    unsigned status;
    double milliseconds;
} LogTopic;

/* Writes one line to standard error. Control characters are escaped so that users' text cannot
 * forge a line, and anything that looks like an API key or a driver's link is redacted. */
void log_about(const LogTopic *topic, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#define log_line(...) log_about(&(LogTopic){0}, __VA_ARGS__)
#define log_error(...) log_about(&(LogTopic){.is_error = true}, __VA_ARGS__)

/* Every API key and every driver's link has its prefix, so that the log and secret scanners can
 * recognise them. */
#define KEY_PREFIX "ark_"
#define LINK_PREFIX "arl_"
