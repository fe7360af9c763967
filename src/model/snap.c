#include "model/snap.h"

#include <math.h>

#include "base/minmax.h"
#include "model/geometry.h"

/* Tarjan's search for strongly connected components, with its own stack in place of recursion. */
typedef struct {
    const Instance *instance;
    int *first_exit, *next_exit; /* lists of passes (2 * link + direction), plus one */
    int *order, *low;            /* from 1 */
    int *component;              /* its root, plus one; 0 while on the stack */
    int *sizes;                  /* by root */
    int *path, *stack;
    int visited, depth, stacked;
} Components;

static void enter(Components *search, int node) {
    search->order[node] = search->low[node] = ++search->visited;
    search->path[search->depth++] = search->stack[search->stacked++] = node;
}

static void leave(Components *search, int node) {
    if (--search->depth > 0) {
        int parent = search->path[search->depth - 1];
        search->low[parent] = min_int(search->low[parent], search->low[node]);
    }
    while (search->low[node] == search->order[node] && !search->component[node]) {
        search->component[search->stack[--search->stacked]] = node + 1;
        search->sizes[node]++;
    }
}

static void explore(Components *search, int root) {
    enter(search, root);
    while (search->depth > 0) {
        int node = search->path[search->depth - 1];
        int pass = search->first_exit[node] - 1;
        if (pass == NONE) {
            leave(search, node);
            continue;
        }
        search->first_exit[node] = search->next_exit[pass];
        int head = link_head(&search->instance->links[pass / 2], pass % 2);
        if (!search->order[head])
            enter(search, head);
        else if (!search->component[head])
            search->low[node] = min_int(search->low[node], search->order[head]);
    }
}

/* Returns the largest component's label in search->component. */
static int find_components(Components *search) {
    const Instance *instance = search->instance;
    for (int pass = 0; pass < 2 * instance->link_count; pass++) {
        const Link *link = &instance->links[pass / 2];
        if (pass % 2 == FORWARD || !link->oneway) {
            search->next_exit[pass] = search->first_exit[link_tail(link, pass % 2)];
            search->first_exit[link_tail(link, pass % 2)] = pass + 1;
        }
    }
    for (int node = 0; node < instance->node_count; node++)
        if (!search->order[node])
            explore(search, node);
    int largest = instance->links[0].from;
    for (int node = 0; node < instance->node_count; node++)
        largest = search->sizes[node] > search->sizes[largest] ? node : largest;
    return largest + 1;
}

bool snapper_init(Snapper *snapper, Arena *arena, const Instance *instance) {
    int nodes = instance->node_count;
    *snapper = (Snapper){instance, ARENA_NEW(arena, Ranked, nodes), 0};
    Components search = {
        .instance = instance,
        .first_exit = ARENA_NEW(arena, int, nodes),
        .next_exit = ARENA_NEW(arena, int, 2 * (size_t)instance->link_count),
        .order = ARENA_NEW(arena, int, nodes),
        .low = ARENA_NEW(arena, int, nodes),
        .component = ARENA_NEW(arena, int, nodes),
        .sizes = ARENA_NEW(arena, int, nodes),
        .path = ARENA_NEW(arena, int, nodes),
        .stack = ARENA_NEW(arena, int, nodes),
    };
    if (arena->failed)
        return false;
    int usable = instance->link_count ? find_components(&search) : 0;
    for (int node = 0; instance->coordinates == COORDINATES_LON_LAT && node < nodes; node++)
        if (search.component[node] == usable && instance->nodes[node].located)
            snapper->nodes[snapper->count++] = (Ranked){instance->nodes[node].position.y, node};
    ranking_sort(snapper->nodes, snapper->count);
    return true;
}

static int first_not_south_of(const Snapper *snapper, double latitude) {
    int low = 0;
    for (int high = snapper->count; low < high;) {
        int middle = low + (high - low) / 2;
        if (snapper->nodes[middle].key < latitude)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

int snap(const Snapper *snapper, Position position, double *metres) {
    double degree = position_distance(COORDINATES_LON_LAT, (Position){0, 0}, (Position){0, 1});
    int middle = first_not_south_of(snapper, position.y);
    int nearest = NONE;
    *metres = INFINITY;
    for (int step = -1; step <= 1; step += 2) {
        for (int at = middle - (step < 0); at >= 0 && at < snapper->count; at += step) {
            if (fabs(snapper->nodes[at].key - position.y) * degree > *metres)
                break;
            int node = snapper->nodes[at].item;
            double distance = position_distance(COORDINATES_LON_LAT, position,
                                                snapper->instance->nodes[node].position);
            if (distance < *metres) {
                *metres = distance;
                nearest = node;
            }
        }
    }
    return nearest;
}
