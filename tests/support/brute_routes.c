#include "tests/support/brute_routes.h"

#include <criterion/criterion.h>
#include <string.h>

#include "model/geometry.h"
#include "tests/support/brute_roads.h"
#include "tests/support/brute_timing.h"

enum { MOST_NODES = 24, MOST_BREAKS = 3 };

/* A route so far. */
typedef struct Partial {
    int node;
    Heading heading;
    int served, breaks_taken;
    bool is_from_facility; /* its last work was a facility visit */
    bool has_hopped;       /* since its last work or break */
    double cost;           /* without what its duration costs */
    Timing timing;
    double load[MAX_DIMENSIONS];

    StepType step; /* its last one */
    int item;
    const struct Partial *before; /* NULL at the start */

    bool is_beaten;
    struct Partial *alike;  /* the next at the same place with the same visits and breaks */
    struct Partial *queued; /* the next to extend */
} Partial;

typedef struct {
    Partial *first, *last;
} Queue;

typedef struct {
    const Instance *instance;
    const BruteVisits *visits;
    const Vehicle *vehicle;
    BruteRoads roads;
    int end_node;
    bool is_timed;
    Arena arena;
    Partial *known[MOST_NODES + MOST_PASSES][VISIT_SETS][MOST_BREAKS + 1];
    Queue queues[VISIT_SETS];
    const Partial *cheapest[VISIT_SETS]; /* of those that may end where they are */
} Search;

static void spend(const Search *search, Partial *route, Effort effort) {
    route->cost += effort.cost;
    timing_spend(&route->timing, search->is_timed ? effort.time : 0);
}

static Effort at_cost_factor(const Search *search, Effort effort) {
    return (Effort){effort.cost * search->vehicle->rates.cost_factor, effort.time};
}

static double whole_cost(const Search *search, const Partial *route) {
    const Vehicle *vehicle = search->vehicle;
    double duration = timing_duration(&route->timing);
    return route->cost + vehicle->rates.time_cost * duration +
           vehicle->overtime.cost * fmax(duration - vehicle->overtime.after, 0);
}

/* A route that has outlasted the window of a break can neither take it nor end without it. */
static bool is_in_time(const Vehicle *vehicle, const Partial *route) {
    double longest = vehicle->max_duration;
    for (int i = route->breaks_taken; i < vehicle->break_count; i++)
        longest = fmin(longest, vehicle->breaks[i].after.close);
    return route->timing.clock <= vehicle->shift.close + PLAY &&
           timing_duration(&route->timing) <= longest + PLAY;
}

static bool duration_matters(const Vehicle *vehicle, int breaks_taken) {
    return isfinite(vehicle->max_duration) || vehicle->rates.time_cost > 0 ||
           vehicle->overtime.cost > 0 || breaks_taken < vehicle->break_count;
}

static bool is_as_good(const Partial *a, const Partial *b, bool minds_duration) {
    if (a->cost > b->cost + PLAY / 100 || a->timing.clock > b->timing.clock + PLAY / 100 ||
        a->is_from_facility != b->is_from_facility || a->has_hopped > b->has_hopped ||
        a->heading.begun & ~b->heading.begun ||
        (minds_duration && !timing_is_as_good(&a->timing, &b->timing)))
        return false;
    for (int k = 0; k < MAX_DIMENSIONS; k++)
        if (a->load[k] > b->load[k] + PLAY / 100)
            return false;
    return true;
}

/* Queues the route, unless it breaks a limit or another is as good in every way. */
static void go_on(Search *search, const Partial *route) {
    if (!is_in_time(search->vehicle, route))
        return;
    int place = route->heading.pass == NONE ? route->node : MOST_NODES + route->heading.pass;
    Partial **alike = &search->known[place][route->served][route->breaks_taken];
    bool minds_duration = duration_matters(search->vehicle, route->breaks_taken);
    while (*alike) {
        Partial *other = *alike;
        if (is_as_good(other, route, minds_duration))
            return;
        other->is_beaten = is_as_good(route, other, minds_duration);
        if (other->is_beaten)
            *alike = other->alike;
        else
            alike = &other->alike;
    }
    Partial *kept = ARENA_NEW(&search->arena, Partial, 1);
    if (!kept)
        cr_assert_fail("out of memory");
    *kept = *route;
    Queue *queue = &search->queues[route->served];
    *(queue->last ? &queue->last->queued : &queue->first) = kept;
    *alike = queue->last = kept;
}

static Partial next_step(const Partial *route, StepType step, int item) {
    Partial next = *route;
    next.step = step;
    next.item = item;
    next.before = route;
    next.has_hopped = next.is_beaten = false;
    next.alike = next.queued = NULL;
    return next;
}

static Step last_step(const Partial *route) {
    bool is_pass = route->item != NONE && (route->step == STEP_DRIVE || route->step == STEP_SERVE);
    return (Step){route->step, route->item, route->before->node, route->node,
                  is_pass ? route->heading.pass % 2 : FORWARD};
}

static void drive(Search *search, Partial route, Effort effort) {
    effort.time /= search->vehicle->rates.speed_factor;
    spend(search, &route, at_cost_factor(search, effort));
    go_on(search, &route);
}

/* Each window is tried, since which is the first one open depends on the departure. */
static void work(Search *search, const Partial *route, Windows windows, Effort effort) {
    for (int i = 0; i == 0 || i < windows.count; i++) {
        Partial done = *route;
        if (windows.count > 0 && !timing_wait_for(&done.timing, windows.items[i]))
            continue;
        spend(search, &done, effort);
        go_on(search, &done);
    }
}

static void make_visit(Search *search, Partial route, int index, Effort effort) {
    const Instance *instance = search->instance;
    const BruteVisit *visit = &search->visits->items[index];
    bool is_unloaded = instance->facility_count && instance->flow == FLOW_DELIVER &&
                       !route.served && !route.is_from_facility;
    if (route.served & (1 << index | visit->not_after) ||
        visit->need->skills & ~search->vehicle->skills || is_unloaded)
        return;
    for (int k = 0; k < instance->dimensions; k++) {
        route.load[k] += visit->demand[k];
        if (route.load[k] > search->vehicle->capacity[k] + PLAY)
            return;
    }
    route.served |= 1 << index;
    route.is_from_facility = false;
    work(search, &route, visit->need->windows, effort);
}

/* `route` has just arrived at the work, but already stands where that ends. */
static void serve(Search *search, const Partial *route, Effort effort) {
    Step step = last_step(route);
    for (int i = 0; i < search->visits->count; i++)
        if (brute_step_makes(search->instance, &step, &search->visits->items[i]))
            make_visit(search, *route, i, effort);
}

static void try_passes(Search *search, const Partial *route) {
    for (int pass = 0; pass < 2 * search->instance->link_count; pass++) {
        const Link *link = &search->instance->links[pass / 2];
        Heading heading = route->heading;
        Effort turn = brute_turn(&search->roads, route->node, &heading, pass);
        if (isinf(turn.cost))
            continue;
        Partial next = next_step(route, STEP_DRIVE, pass / 2);
        next.node = link_head(link, pass % 2);
        next.heading = heading;
        spend(search, &next, at_cost_factor(search, turn));
        drive(search, next, link->drive[pass % 2]);
        next.step = STEP_SERVE;
        serve(search, &next, at_cost_factor(search, link->serve[pass % 2]));
    }
}

static void try_hops(Search *search, const Partial *route) {
    const Instance *instance = search->instance;
    for (int node = 0; !route->has_hopped && node < instance->node_count; node++) {
        Effort hop = travel_hop(instance, route->node, node);
        Partial next = next_step(route, STEP_DRIVE, NONE);
        next.node = node;
        next.has_hopped = instance->travel.kind != TRAVEL_MATRIX;
        if (isfinite(hop.cost))
            drive(search, next, hop);
    }
}

static void try_stops(Search *search, const Partial *route) {
    for (int i = 0; i < search->instance->stop_count; i++) {
        const Stop *stop = &search->instance->stops[i];
        if (stop->node != route->node)
            continue;
        Partial next = next_step(route, STEP_STOP, i);
        serve(search, &next, stop->serve);
    }
}

static void try_facilities(Search *search, const Partial *route) {
    for (int i = 0; i < search->instance->facility_count; i++) {
        const Facility *facility = &search->instance->facilities[i];
        if (facility->node != route->node)
            continue;
        Partial next = next_step(route, STEP_FACILITY, i);
        memset(next.load, 0, sizeof next.load);
        next.heading = (Heading){NONE};
        next.is_from_facility = true;
        work(search, &next, facility->windows, facility->visit);
    }
}

static void try_break(Search *search, const Partial *route) {
    if (route->breaks_taken == search->vehicle->break_count)
        return;
    Partial next = next_step(route, STEP_BREAK, NONE);
    timing_take_break(&next.timing, &search->vehicle->breaks[next.breaks_taken++]);
    go_on(search, &next);
}

static void try_ending(Search *search, const Partial *route) {
    const Instance *instance = search->instance;
    bool must_unload = instance->facility_count > 0 && instance->flow == FLOW_COLLECT;
    const Partial **cheapest = &search->cheapest[route->served];
    if ((search->vehicle->open_end || route->node == search->end_node) &&
        (route->is_from_facility || !must_unload) &&
        (!*cheapest || whole_cost(search, route) < whole_cost(search, *cheapest)))
        *cheapest = route;
}

static void extend(Search *search, const Partial *route) {
    try_ending(search, route);
    try_stops(search, route);
    try_facilities(search, route);
    try_break(search, route);
    if (search->instance->travel.kind == TRAVEL_LINKS)
        try_passes(search, route);
    else
        try_hops(search, route);
}

/* Where time changes nothing it is not counted, which leaves far fewer routes to tell apart. */
static bool time_matters(const Search *search) {
    const Vehicle *vehicle = search->vehicle;
    bool matters = duration_matters(vehicle, 0) || isfinite(vehicle->shift.close);
    for (int i = 0; i < search->visits->count; i++)
        matters |= search->visits->items[i].need->windows.count > 0;
    for (int i = 0; i < search->instance->facility_count; i++)
        matters |= search->instance->facilities[i].windows.count > 0;
    return matters;
}

static const Route *write_route(const Search *search, const Partial *end, Route route,
                                Arena *arena) {
    route.cost = whole_cost(search, end);
    route.start_time = timing_departure(&end->timing);
    for (int i = 0; i < search->visits->count; i++)
        if (end->served & search->visits->items[i].same_route)
            route.id = search->visits->items[i].need->route;
    for (const Partial *at = end; at->before; at = at->before)
        route.step_count++;
    route.steps = ARENA_NEW(arena, Step, route.step_count);
    Route *kept = ARENA_NEW(arena, Route, 1);
    cr_assert_not(arena->failed);
    for (int i = route.step_count - 1; i >= 0; i--, end = end->before)
        route.steps[i] = last_step(end);
    *kept = route;
    return kept;
}

BruteRoutes brute_routes(const Instance *instance, const BruteVisits *visits, int vehicle,
                         int depot, Arena *arena) {
    const Vehicle *type = &instance->vehicles[vehicle];
    cr_assert(instance->node_count <= MOST_NODES && type->break_count <= MOST_BREAKS);
    Search search = {instance, visits, type};
    brute_roads_init(&search.roads, instance, type);
    search.end_node = instance->depots[type->end_depot == NONE ? depot : type->end_depot].node;
    search.is_timed = time_matters(&search);
    go_on(&search, &(Partial){instance->depots[depot].node, .heading = {NONE},
                              .cost = type->fixed_cost, .timing = timing_at_start(type)});
    BruteRoutes routes = {0};
    /* A visit leads to a set with a higher number, so no set is returned to. */
    for (int set = 0; set < VISIT_SETS; set++) {
        for (const Partial *route = search.queues[set].first; route; route = route->queued)
            if (!route->is_beaten)
                extend(&search, route);
        if (set > 0 && search.cheapest[set])
            routes.of[set] = write_route(&search, search.cheapest[set],
                                         (Route){.vehicle = vehicle, .depot = depot}, arena);
    }
    arena_free(&search.arena);
    return routes;
}
