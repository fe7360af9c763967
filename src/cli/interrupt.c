#include "cli/interrupt.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>

/* Global, since a signal handler has no other way to tell anyone. */
static atomic_bool interrupted;

static void note_interrupt(int signal_number) {
    (void)signal_number;
    atomic_store(&interrupted, true);
}

bool is_interrupted(void *context) {
    (void)context;
    return atomic_load(&interrupted);
}

/* Without SA_RESTART, a further Ctrl-C ends a write that is stuck on a pipe. */
void catch_interrupts(void) {
    struct sigaction action = {.sa_handler = note_interrupt};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}
