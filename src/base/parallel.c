#include "base/parallel.h"

#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>

typedef struct {
    void (*work)(void *context, int part);
    void *context;
    int part;
    bool started;
    pthread_t thread;
} Part;

static void *run_part(void *argument) {
    Part *part = argument;
    part->work(part->context, part->part);
    return NULL;
}

void parallel_run(int parts, void (*work)(void *context, int part), void *context) {
    Part *all = parts > 1 ? calloc((size_t)parts, sizeof *all) : NULL;
    for (int part = 1; all && part < parts; part++) {
        all[part] = (Part){.work = work, .context = context, .part = part};
        all[part].started = pthread_create(&all[part].thread, NULL, run_part, &all[part]) == 0;
    }
    for (int part = 0; part < parts; part++) {
        if (all && all[part].started)
            pthread_join(all[part].thread, NULL);
        else
            work(context, part);
    }
    free(all);
}
