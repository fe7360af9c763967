#include "base/parallel.h"

#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>

#include "base/minmax.h"

typedef struct {
    void (*work)(void *context, int part);
    void *context;
    int first, step, end;
    bool started;
    pthread_t thread;
} Share;

static void *run_share(void *argument) {
    const Share *share = argument;
    for (int part = share->first; part < share->end; part += share->step)
        share->work(share->context, part);
    return NULL;
}

void parallel_run(int parts, int threads, void (*work)(void *context, int part), void *context) {
    threads = min_int(threads, parts);
    Share *shares = threads > 1 ? calloc((size_t)threads, sizeof *shares) : NULL;
    if (!shares) {
        run_share(&(Share){work, context, 0, 1, parts});
        return;
    }
    for (int i = 0; i < threads; i++) {
        shares[i] = (Share){work, context, i, threads, parts};
        shares[i].started =
            i > 0 && pthread_create(&shares[i].thread, NULL, run_share, &shares[i]) == 0;
    }
    for (int i = 0; i < threads; i++) {
        if (shares[i].started)
            pthread_join(shares[i].thread, NULL);
        else
            run_share(&shares[i]);
    }
    free(shares);
}
