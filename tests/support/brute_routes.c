#include "tests/support/brute_routes.h"

#include <criterion/criterion.h>
#include <math.h>
#include <string.h>

#include "model/geometry.h"

enum { MOST_PASSES = 48, MOST_NODES = 24 };

/* A route so far. */
typedef struct Partial {
    int node;
    int heading; /* its last pass (2 * link + direction), or NONE if it may leave in any direction
                  */
    int served;
    bool is_from_facility; /* its last work was a facility visit */
    bool has_hopped;       /* since its last work */
    double cost;
    double clock;  /* after leaving as early as the shift allows */
    double busy;   /* time spent other than waiting */
    double latest; /* the last departure that misses no window */
    double load[MAX_DIMENSIONS];
    bool is_beaten;
    struct Partial *alike,
        *queued; /* the next at the same place with the same tasks; the next to extend */
} Partial;

typedef struct {
    const Instance *instance;
    const BruteTasks *tasks;
    const Vehicle *vehicle;
    int end_node;
    bool is_timed;
    Arena arena;
    Partial *known[MOST_NODES + MOST_PASSES][TASK_SETS];
    Partial *first, *last;
    SetCosts costs;
} Search;

static const Effort NO_WAY = {INFINITY, INFINITY};

static bool leaves(const Instance *instance, int pass, int node) {
    const Link *link = &instance->links[pass / 2];
    return link_tail(link, pass % 2) == node && !(link->oneway && pass % 2 == BACKWARD);
}

static const Turn *find_turn(const Instance *instance, int in, int via, int out) {
    for (int i = 0; i < instance->turn_count; i++) {
        const Turn *turn = &instance->turns[i];
        if (turn->from_link == in / 2 && turn->via == via && turn->to_link == out / 2)
            return turn;
    }
    return NULL;
}

static bool is_dead_end(const Instance *instance, int in, int via) {
    for (int out = 0; out < 2 * instance->link_count; out++) {
        const Turn *turn = find_turn(instance, in, via, out);
        if (out != (in ^ 1) && leaves(instance, out, via) && !(turn && turn->forbidden))
            return false;
    }
    return true;
}

static Effort turn_into(const Instance *instance, const Partial *route, int out) {
    int in = route->heading;
    if (!leaves(instance, out, route->node))
        return NO_WAY;
    if (in == NONE)
        return (Effort){0, 0};
    const Turn *turn = find_turn(instance, in, route->node, out);
    if (turn)
        return turn->forbidden ? NO_WAY : turn->effort;
    if (instance->u_turns_at_dead_ends_only && out == (in ^ 1) &&
        !is_dead_end(instance, in, route->node))
        return NO_WAY;
    double cost = instance->turn_costs[turn_kind(instance, in / 2, in % 2, out / 2, out % 2)];
    return (Effort){cost, cost};
}

static Partial after(const Search *search, Partial route, Effort effort) {
    route.cost += effort.cost;
    route.clock += search->is_timed ? effort.time : 0;
    route.busy += search->is_timed ? effort.time : 0;
    return route;
}

static bool is_as_good(const Partial *a, const Partial *b) {
    bool as_good = a->is_from_facility == b->is_from_facility && a->has_hopped <= b->has_hopped &&
                   a->cost <= b->cost + PLAY / 100 && a->clock <= b->clock + PLAY / 100 &&
                   a->busy <= b->busy + PLAY / 100 && a->latest >= b->latest - PLAY / 100;
    for (int k = 0; k < MAX_DIMENSIONS; k++)
        as_good &= a->load[k] <= b->load[k] + PLAY / 100;
    return as_good;
}

/* Queues the route, unless it breaks a limit or another is as good in every way. */
static void go_on(Search *search, Partial route) {
    if (!isfinite(route.cost) || route.clock > search->vehicle->shift.close + PLAY ||
        fmax(route.busy, route.clock - route.latest) > search->vehicle->max_duration + PLAY)
        return;
    Partial **alike =
        &search
             ->known[route.heading == NONE ? route.node : MOST_NODES + route.heading][route.served];
    for (Partial *other = *alike; other; other = other->alike) {
        if (is_as_good(other, &route))
            return;
        other->is_beaten |= is_as_good(&route, other);
    }
    Partial *kept = ARENA_NEW(&search->arena, Partial, 1);
    cr_assert_not_null(kept);
    *kept = route;
    kept->alike = *alike;
    kept->queued = NULL;
    kept->is_beaten = false;
    *(search->last ? &search->last->queued : &search->first) = kept;
    *alike = search->last = kept;
}

/* `route` has just arrived at the task, but already stands where serving it ends. */
static void serve(Search *search, Partial route, int task, Effort service) {
    const Instance *instance = search->instance;
    const Need *need = search->tasks->items[task].need;
    bool is_unloaded = instance->facility_count && instance->flow == FLOW_DELIVER &&
                       !route.served && !route.is_from_facility;
    route.clock = fmax(route.clock, need->window.open);
    if (route.served >> task & 1 || need->skills & ~search->vehicle->skills || is_unloaded ||
        route.clock > need->window.close + PLAY)
        return;
    route.latest = fmin(route.latest, need->window.close - route.busy);
    for (int k = 0; k < instance->dimensions; k++) {
        route.load[k] += need->demand[k];
        if (route.load[k] > search->vehicle->capacity[k] + PLAY)
            return;
    }
    route.served |= 1 << task;
    route.is_from_facility = route.has_hopped = false;
    go_on(search, after(search, route, service));
}

static void try_pass(Search *search, Partial route, int pass) {
    const Link *link = &search->instance->links[pass / 2];
    Direction direction = pass % 2;
    route = after(search, route, turn_into(search->instance, &route, pass));
    route.node = link_head(link, direction);
    route.heading = pass;
    go_on(search, after(search, route, link->drive[direction]));
    for (int i = 0; isfinite(route.cost) && i < search->tasks->count; i++) {
        const BruteTask *task = &search->tasks->items[i];
        if (!task->stop && task->link == pass / 2 &&
            task->service != (direction == FORWARD ? SERVICE_BACKWARD : SERVICE_FORWARD))
            serve(search, route, i, link->serve[direction]);
    }
}

static void try_hops(Search *search, const Partial *route) {
    const Instance *instance = search->instance;
    for (int node = 0; !route->has_hopped && node < instance->node_count; node++) {
        Partial moved = after(search, *route, travel_hop(instance, route->node, node));
        moved.node = node;
        moved.has_hopped = instance->travel.kind != TRAVEL_MATRIX;
        go_on(search, moved);
    }
}

static void extend(Search *search, const Partial *route) {
    const Instance *instance = search->instance;
    bool must_unload = instance->facility_count > 0 && instance->flow == FLOW_COLLECT;
    if (route->node == search->end_node && (route->is_from_facility || !must_unload))
        search->costs.of[route->served] = fmin(search->costs.of[route->served], route->cost);
    for (int i = 0; i < search->tasks->count; i++)
        if (search->tasks->items[i].stop && search->tasks->items[i].stop->node == route->node)
            serve(search, *route, i, search->tasks->items[i].stop->serve);
    for (int i = 0; i < instance->facility_count; i++) {
        Partial emptied = after(search, *route, instance->facilities[i].visit);
        memset(emptied.load, 0, sizeof emptied.load);
        emptied.heading = NONE;
        emptied.is_from_facility = true;
        emptied.has_hopped = false;
        if (instance->facilities[i].node == route->node)
            go_on(search, emptied);
    }
    for (int pass = 0; pass < 2 * instance->link_count; pass++)
        try_pass(search, *route, pass);
    if (instance->travel.kind != TRAVEL_LINKS)
        try_hops(search, route);
}

SetCosts brute_nothing_served(void) {
    SetCosts costs = {0};
    for (int set = 1; set < TASK_SETS; set++)
        costs.of[set] = INFINITY;
    return costs;
}

SetCosts brute_routes(const Instance *instance, const BruteTasks *tasks, const Vehicle *vehicle,
                      int depot) {
    cr_assert(instance->node_count <= MOST_NODES && 2 * instance->link_count <= MOST_PASSES);
    Search search = {instance,
                     tasks,
                     vehicle,
                     instance->depots[vehicle->end_depot == NONE ? depot : vehicle->end_depot].node,
                     isfinite(vehicle->max_duration) || isfinite(vehicle->shift.close),
                     .costs = brute_nothing_served()};
    for (int i = 0; i < tasks->count; i++)
        search.is_timed |= isfinite(tasks->items[i].need->window.close);
    go_on(&search, (Partial){instance->depots[depot].node, NONE, .cost = vehicle->fixed_cost,
                             .clock = vehicle->shift.open, .latest = INFINITY});
    for (const Partial *route = search.first; route; route = route->queued)
        if (!route->is_beaten)
            extend(&search, route);
    arena_free(&search.arena);
    return search.costs;
}
