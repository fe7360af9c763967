#include "model/changes.h"

#include <math.h>

#include "base/ranking.h"

static size_t slot_count(const Instance *instance) {
    return 2 * (size_t)instance->link_count + (size_t)instance->stop_count;
}

/* A number for the step's task, or NONE if it serves none. */
static int slot_of(const Instance *instance, const Step *step) {
    if (step->type == STEP_STOP)
        return 2 * instance->link_count + step->item;
    if (step->type != STEP_SERVE || !instance->links[step->item].required)
        return NONE;
    return 2 * step->item +
           (instance->links[step->item].service == SERVICE_BOTH && step->direction == BACKWARD);
}

/* By slot: the route, from 1. */
static int *locate(const Instance *instance, const Solution *solution, Arena *arena) {
    int *routes = ARENA_NEW(arena, int, slot_count(instance));
    for (int route = 0; routes && route < solution->route_count; route++) {
        for (int i = 0; i < solution->routes[route].step_count; i++) {
            int slot = slot_of(instance, &solution->routes[route].steps[i]);
            if (slot != NONE)
                routes[slot] = route + 1;
        }
    }
    return routes;
}

static int count_moved(const Instance *instance, const Solution *earlier, const Solution *later,
                       Arena *arena) {
    const int *before = locate(instance, earlier, arena);
    const int *after = locate(instance, later, arena);
    Ranked *pairs = ARENA_NEW(arena, Ranked, slot_count(instance));
    bool *paired_before = ARENA_NEW(arena, bool, earlier->route_count + 1);
    bool *paired_after = ARENA_NEW(arena, bool, later->route_count + 1);
    if (arena->failed)
        return NONE;
    int moved = 0;
    int count = 0;
    for (int slot = 0; (size_t)slot < slot_count(instance); slot++) {
        moved += before[slot] != 0;
        if (before[slot] && after[slot])
            pairs[count++] = (Ranked){ldexp(before[slot], 26) + after[slot], slot};
    }
    /* Each run of equal keys becomes one entry, keyed by minus its length. */
    ranking_sort(pairs, count);
    int runs = 0;
    for (int first = 0, end = 0; first < count; first = end) {
        while (end < count && pairs[end].key == pairs[first].key)
            end++;
        pairs[runs++] = (Ranked){first - end, pairs[first].item};
    }
    ranking_sort(pairs, runs);
    for (const Ranked *pair = pairs; pair < pairs + runs; pair++) {
        if (!paired_before[before[pair->item]] && !paired_after[after[pair->item]]) {
            paired_before[before[pair->item]] = paired_after[after[pair->item]] = true;
            moved += (int)pair->key;
        }
    }
    return moved;
}

int count_moved_tasks(const Instance *instance, const Solution *earlier, const Solution *later) {
    Arena scratch = {0};
    int moved = count_moved(instance, earlier, later, &scratch);
    arena_free(&scratch);
    return moved;
}
