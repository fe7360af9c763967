/* Ctrl-C and SIGTERM as a request to finish. */
#pragma once

#include <stdbool.h>

void catch_interrupts(void);

/* The unused context lets this function serve as a `cancelled` callback. */
bool is_interrupted(void *context);
