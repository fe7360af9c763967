/* Ctrl-C and SIGTERM as a request to finish. */
#pragma once

#include <stdbool.h>

void catch_interrupts(void);

/* In the form of a hook; the context is not used. */
bool is_interrupted(void *context);
