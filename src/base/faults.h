/* How library code reports errors: a status, and every fault with its place. */
#pragma once

#include <stdbool.h>

typedef enum {
    STATUS_OK,
    STATUS_UNREADABLE, /* not a format that we know, or cut off */
    STATUS_INVALID,    /* readable, but wrong */
    STATUS_MISSING,    /* it asks for a part that is not there */
    STATUS_TOO_LARGE,
    STATUS_NO_MEMORY,
    STATUS_CANCELLED, /* stopped before there was a result */
    STATUS_INTERNAL,
} Status;

enum { MAX_FAULTS = 50 };

/* Both texts are valid UTF-8. */
typedef struct {
    char pointer[200]; /* a JSON pointer, or empty */
    int line;          /* from 1, or 0 */
    char message[400];
    const char *code; /* a constant by which programs know the fault, or NULL */
} Fault;

/* Starts as {0}. */
typedef struct {
    /* The status is that of the first fault, unless a later one is not caused by the input
     * (STATUS_NO_MEMORY and up). */
    Status status;
    int count;
    int dropped; /* faults past MAX_FAULTS */
    Fault items[MAX_FAULTS];
} Faults;

/* Records a fault and returns false, for `return fail(...)`. `pointer` may be NULL, `line` 0. */
bool fail_at(Faults *faults, Status status, const char *pointer, int line, const char *format, ...)
    __attribute__((format(printf, 5, 6)));

/* Gives the fault that was just recorded its code. */
void fault_set_code(Faults *faults, const char *code);

#define fail(faults, status, ...) fail_at((faults), (status), NULL, 0, __VA_ARGS__)
#define fail_memory(faults) fail((faults), STATUS_NO_MEMORY, "out of memory")
