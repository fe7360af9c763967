#include "base/log.h"

#include <stdarg.h>
#include <stdio.h>
#include <time.h>

enum { LONGEST_MESSAGE = 1000 };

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

void log_line(const char *format, ...) {
    char message[LONGEST_MESSAGE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    char escaped[4 * LONGEST_MESSAGE];
    size_t length = 0;
    for (const unsigned char *at = (unsigned char *)message; *at; at++) {
        if (*at < ' ' || *at > '~' || *at == '\\')
            length += (size_t)snprintf(escaped + length, 5, "\\x%02x", *at);
        else
            escaped[length++] = (char)*at;
    }
    fprintf(stderr, "%s %.*s\n", timestamp_of(unix_seconds_now()).text, (int)length, escaped);
}
