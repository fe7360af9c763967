#include "solvers/auto/reshape.h"

#include <math.h>

#include "search/strings.h"
#include "solvers/auto/cross.h"
#include "solvers/auto/reconnect.h"

/* Closes the route, and returns its tasks. */
static String dissolve(Draft *draft, int route, int *modes) {
    String visits = string_cut(draft, draft_start(draft, route), draft_end(draft, route), modes);
    draft_close_route(draft, route);
    return string_of_tasks(draft->problem, visits);
}

/* Treats the tasks as a cycle, and opens it where connecting to the fleet's depots adds the least
 * cost. With time windows or priorities the order stays as it is. */
static void rotate(Annealer *annealer, const Fleet *fleet, String tasks, int *rotated) {
    const Mode *modes = annealer->problem->modes;
    Oracle *oracle = oracle_for(annealer->oracle, fleet->profile);
    int first = 0;
    Cost least = INT64_MAX;
    for (int i = 0;
         i <
         (annealer->problem->has_windows || annealer->problem->has_priorities ? 1 : tasks.count);
         i++) {
        int exit = modes[tasks.modes[(i ? i : tasks.count) - 1]].exit;
        int entry = modes[tasks.modes[i]].entry;
        Cost cost = oracle_cost(oracle, modes[fleet->start].exit, entry) +
                    oracle_cost(oracle, exit, modes[fleet->end].entry) -
                    oracle_cost(oracle, exit, entry);
        if (cost < least) {
            least = cost;
            first = i;
        }
    }
    for (int i = 0; i < tasks.count; i++)
        rotated[i] = tasks.modes[(first + i) % tasks.count];
}

/* Opens a route for the tasks, with the best facility visits and modes for their order. */
static void rebuild(Annealer *annealer, int fleet_index, int id, String tasks, bool rotated) {
    const Problem *problem = annealer->problem;
    const Fleet *fleet = &problem->fleets[fleet_index];
    int *spare = annealer->strings[2];
    if (rotated) {
        rotate(annealer, fleet, tasks, spare);
        int *unrotated = tasks.modes;
        tasks.modes = spare;
        spare = unrotated;
    }
    if (problem->facility_count)
        tasks = (String){spare, facilities_place(&annealer->placer, problem, annealer->oracle,
                                                 fleet_index, tasks.modes, tasks.count, spare)};
    /* The cheapest modes may be too slow, so they are not always taken. */
    if (!annealer->draft.timed || annealer_chance(annealer, 0.75))
        orient(&annealer->orienter, problem, oracle_for(annealer->oracle, fleet->profile),
               problem->modes[fleet->start].exit, tasks.modes, tasks.count,
               problem->modes[fleet->end].entry);
    Draft *draft = &annealer->draft;
    int route = draft_open_route(draft, fleet_index);
    draft_rename(draft, route, id);
    string_paste(draft, draft_start(draft, route), tasks);
}

static bool has_task_bound_to_days(const Draft *draft, int route) {
    for (int at = draft_start(draft, route); draft->task_days && at != NONE;
         at = draft->visits[at].next)
        if (draft_is_task(draft, at) && task_is_bound_to_days(&draft->problem->tasks[at]))
            return true;
    return false;
}

/* A route with tasks that are bound to their days seldom fits another day, so up to two
 * draws for each day are made to find a fleet on its own. */
static int draw_fleet(Annealer *annealer, int route) {
    const Problem *problem = annealer->problem;
    int day = draft_fleet(&annealer->draft, route)->day;
    int draws = has_task_bound_to_days(&annealer->draft, route) ? 2 * problem->day_count : 1;
    int fleet = NONE;
    do
        fleet = random_below(&annealer->random, problem->fleet_count);
    while (--draws > 0 && problem->fleets[fleet].day != day);
    return fleet;
}

/* Hands the route to a fleet drawn at random, perhaps its own. If that one has no vehicle to spare,
 * the route swaps fleets with another instead. */
static void reassign(Annealer *annealer, int route) {
    Draft *draft = &annealer->draft;
    const Subset *routes = &draft->open_routes;
    int own = draft->routes[route].fleet;
    int fleet = draw_fleet(annealer, route);
    int partner = route;
    if (annealer->problem->fleets[fleet].owner != draft_fleet(draft, route)->owner &&
        !draft_has_vehicle(draft, fleet)) {
        partner = routes->items[random_below(&annealer->random, routes->count)];
        fleet = draft->routes[partner].fleet;
    }
    int id = draft->routes[route].id;
    int partners_id = draft->routes[partner].id;
    String tasks = dissolve(draft, route, annealer->strings[0]);
    if (partner != route)
        rebuild(annealer, own, partners_id, dissolve(draft, partner, annealer->strings[1]), true);
    rebuild(annealer, fleet, id, tasks, annealer_chance(annealer, 0.75));
}

/* The cheapest facility is not always the quickest, so a visit also tries one at random. */
static void move_facility_visit(Annealer *annealer, int task) {
    Draft *draft = &annealer->draft;
    const Problem *problem = annealer->problem;
    int visit = problem->delivers ? draft_opener(draft, draft->visits[task].trip)
                                  : draft_tail_after(draft, task).before;
    int after = draft->visits[visit].previous;
    draft_remove(draft, visit);
    draft_insert(draft, after,
                 problem->first_facility_mode +
                     random_below(&annealer->random, problem->facility_count));
}

static void replace_facilities(Annealer *annealer, int route) {
    int fleet = annealer->draft.routes[route].fleet;
    int id = annealer->draft.routes[route].id;
    String tasks = dissolve(&annealer->draft, route, annealer->strings[0]);
    if (annealer_chance(annealer, 0.1))
        string_reverse(annealer->problem, tasks);
    rebuild(annealer, fleet, id, tasks, false);
}

/* Makes the beginning or the end of the task's trip a trip of its own in a route that is short. A
 * route whose trips are full could not grow one task at a time. */
static void hand_over_trip(Annealer *annealer, int task, int route) {
    const Problem *problem = annealer->problem;
    Draft *draft = &annealer->draft;
    int trip = draft->visits[task].trip;
    Stretch stretch = annealer_chance(annealer, 0.5)
                          ? draft_tail_after(draft, draft->visits[task].previous)
                          : draft_head_before(draft, draft->visits[task].next);
    String tasks = string_cut(draft, stretch.after, stretch.before, annealer->strings[0]);
    tidy_trip(draft, trip);
    int after = annealer_chance(annealer, 0.5) ? draft_start(draft, route)
                                               : draft->visits[draft_end(draft, route)].previous;
    const Visit *slot = &draft->visits[after];
    int from = problem->delivers ? slot->exit : problem->modes[tasks.modes[tasks.count - 1]].exit;
    int to = problem->delivers ? problem->modes[tasks.modes[0]].entry : slot->next_entry;
    Cost cost;
    int visit = draft_insert(
        draft, after, facility_between(problem, draft_oracle(draft, after), from, to, &cost));
    string_paste(draft, problem->delivers ? visit : after, tasks);
}

/* One of the routes at random, if it is much shorter than this one; otherwise NONE. */
static int draw_shorter_route(Annealer *annealer, int route) {
    const Draft *draft = &annealer->draft;
    if (draft->imbalance_price == 0 || !annealer->problem->facility_count ||
        !annealer_chance(annealer, HAND_OVER_SHARE))
        return NONE;
    int other = draft->open_routes.items[random_below(&annealer->random, draft->open_routes.count)];
    Time gap = draft->routes[route].duration - draft->routes[other].duration;
    return (double)gap > HAND_OVER_GAP * draft->mean_duration ? other : NONE;
}

void reshape(Annealer *annealer, int seed, double allowed) {
    Draft *draft = &annealer->draft;
    if (!draft_has(draft, seed))
        return;
    int route = draft_route_of(draft, seed);
    /* These moves take time in step with the route, so long routes get them less often. */
    double rarity = fmax(draft->routes[route].size / LONG_ROUTE, 1);
    double draw = random_unit(&annealer->random) * rarity;
    int shorter = draw_shorter_route(annealer, route);
    if (shorter != NONE)
        hand_over_trip(annealer, seed, shorter);
    else if (annealer_chance(annealer,
                             CROSS_SHARE * fmin(draft->routes[route].size / LONG_ROUTE, 1)))
        cross_exchange(annealer, seed, allowed);
    else if (draw < RECONNECT_SHARE)
        reconnect(annealer, seed);
    else if (draw < RECONNECT_SHARE + REASSIGN_SHARE)
        reassign(annealer, route);
    else if (annealer->problem->facility_count &&
             draw < RECONNECT_SHARE + REASSIGN_SHARE + FACILITY_SHARE)
        replace_facilities(annealer, route);
    if (annealer->problem->facility_count > 1 && annealer_chance(annealer, RESITE_SHARE))
        move_facility_visit(annealer, seed);
    /* The ruin could hardly mend all the tasks that a move has taken to a wrong day. */
    if (draft->task_days && draft->totals.broken)
        draft_undo(draft);
}
