/* Long work ends at a fixed time, or earlier if it is cancelled. */
#pragma once

#include <stdbool.h>

#include "base/clock.h"

typedef struct {
    double at;                        /* on clock_seconds(); may be INFINITY */
    bool (*cancelled)(void *context); /* thread-safe; may be NULL */
    void *context;
} Deadline;

static inline bool deadline_cancelled(const Deadline *deadline) {
    return deadline->cancelled && deadline->cancelled(deadline->context);
}

static inline bool deadline_passed(const Deadline *deadline) {
    return deadline_cancelled(deadline) || clock_seconds() >= deadline->at;
}
