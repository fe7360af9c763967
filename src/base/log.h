#pragma once

typedef struct {
    char text[32];
} Timestamp;

/* RFC 3339, in UTC, to the millisecond. */
Timestamp timestamp_of(double unix_seconds);
double unix_seconds_now(void);

/* One line on standard error, after the time. Whatever is not printable ASCII is escaped, so users'
 * text cannot forge a line. */
void log_line(const char *format, ...) __attribute__((format(printf, 1, 2)));
