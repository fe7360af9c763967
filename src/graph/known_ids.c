#include "graph/known_ids.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *name;
    int earlier_route; /* or UNLIMITED, so that a task's mention comes after the route's */
} Mention;

static int compare_mentions(const void *left, const void *right) {
    const Mention *a = left;
    const Mention *b = right;
    int order = strcmp(a->name, b->name);
    return order ? order : a->earlier_route - b->earlier_route;
}

static int list_pins(const Instance *instance, Mention *mentions) {
    int count = 0;
    for (const Link *link = instance->links; link < instance->links + instance->link_count; link++)
        if (link->required && link->need.route)
            mentions[count++] = (Mention){link->need.route, UNLIMITED};
    for (const Stop *stop = instance->stops; stop < instance->stops + instance->stop_count; stop++)
        if (stop->need.route)
            mentions[count++] = (Mention){stop->need.route, UNLIMITED};
    return count;
}

static bool index_mentions(Problem *problem, const Solution *earlier, Mention *mentions,
                           int count) {
    KnownIds *ids = &problem->route_ids;
    int routes = earlier ? earlier->route_count : 0;
    for (int route = 0; route < routes; route++)
        mentions[count++] = (Mention){earlier->routes[route].id, route};
    qsort(mentions, (size_t)count, sizeof *mentions, compare_mentions);
    *ids =
        (KnownIds){ARENA_NEW(&problem->arena, const char *, count), routes, routes,
                   ARENA_NEW(&problem->arena, int, count), ARENA_NEW(&problem->arena, bool, count)};
    for (int i = 0, distinct = 0; !problem->arena.failed && i < count; i++) {
        if (i > 0 && strcmp(mentions[i].name, mentions[i - 1].name) == 0)
            continue;
        int id = mentions[i].earlier_route < routes ? mentions[i].earlier_route : ids->count++;
        ids->names[id] = mentions[i].name;
        ids->is_taken[id] = id < routes && earlier->routes[id].locked;
        ids->sorted[distinct++] = id;
    }
    return !problem->arena.failed;
}

bool known_ids_compile(Problem *problem, const Solution *earlier) {
    const Instance *instance = problem->instance;
    Arena scratch = {0};
    Mention *mentions =
        ARENA_NEW(&scratch, Mention,
                  task_slot_count(instance) + (size_t)(earlier ? earlier->route_count : 0));
    int pins = mentions ? list_pins(instance, mentions) : 0;
    bool is_needed = pins > 0 || problem->change_price > 0;
    bool compiled = mentions && (!is_needed || index_mentions(problem, earlier, mentions, pins));
    arena_free(&scratch);
    return compiled;
}

int known_ids_find(const KnownIds *ids, const char *name) {
    for (int low = 0, high = name ? ids->count : 0; low < high;) {
        int middle = low + (high - low) / 2;
        int order = strcmp(name, ids->names[ids->sorted[middle]]);
        if (order == 0)
            return ids->sorted[middle];
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return NONE;
}
