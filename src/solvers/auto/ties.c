#include "solvers/auto/ties.h"

#include "base/ranking.h"
#include "graph/tasks.h"
#include "search/strings.h"

/* The budget for joining routes is LEAST_TRIES plus TRIES_A_TASK for each task. Gathering stops
 * gets a multiple of it. */
enum { TRIES_A_TASK = 4, LEAST_TRIES = 1000 };

typedef struct {
    const Problem *problem;
    Draft draft;
    int *modes;
    int64_t tries_left;
} TieBreaker;

static bool keep_if_no_worse(TieBreaker *breaker, const Totals *before) {
    Draft *draft = &breaker->draft;
    draft_settle(draft);
    draft_check(draft);
    bool keeps = draft_is_feasible(draft) && draft->totals.cost <= before->cost &&
                 draft->totals.split_pairs <= before->split_pairs &&
                 draft->totals.changes <= before->changes;
    if (!keeps)
        draft_undo(draft);
    draft_commit(draft);
    return keeps;
}

/* A quick test, which spares most pairs of routes the edit. */
static bool may_append(const Draft *draft, int route, int other) {
    const Problem *problem = draft->problem;
    const Fleet *fleet = draft_fleet(draft, route);
    const Fleet *others = draft_fleet(draft, other);
    const Visit *start = &draft->visits[draft_start(draft, other)];
    int last = draft->visits[draft_end(draft, route)].previous;
    bool fits = fleet->depot == others->depot;
    for (int dimension = 0; !problem->facility_count && dimension < problem->dimensions;
         dimension++)
        fits &= others->capacity[dimension] - draft->trips[other].room[dimension] <=
                draft->trips[route].room[dimension];
    if (!fits || !draft->timed)
        return fits;
    Time link =
        oracle_leg(draft_oracle(draft, last), draft->visits[last].exit, start->next_entry).time;
    return draft->routes[route].busy - draft->deadhead_times[last] + link +
               draft->routes[other].busy - draft->deadhead_times[draft_start(draft, other)] <=
           min_i64(fleet->max_duration, draft->longest_allowed);
}

static bool try_appending(TieBreaker *breaker, int route, int other) {
    Draft *draft = &breaker->draft;
    Totals before = draft->totals;
    breaker->tries_left--;
    if (!may_append(draft, route, other))
        return false;
    breaker->tries_left -= draft->routes[other].size;
    String visits =
        string_cut(draft, draft_start(draft, other), draft_end(draft, other), breaker->modes);
    draft_close_route(draft, other);
    string_paste(draft, draft->visits[draft_end(draft, route)].previous, visits);
    return keep_if_no_worse(breaker, &before);
}

/* The routes with the fewest tasks are tried first, since the tries may not last for all. */
static void join_routes(TieBreaker *breaker, Ranked *order) {
    const Subset *open = &breaker->draft.open_routes;
    int count = open->count;
    for (int i = 0; i < count; i++)
        order[i] = (Ranked){breaker->draft.routes[open->items[i]].size, open->items[i]};
    ranking_sort(order, count);
    for (int i = 1; i < count && breaker->tries_left > 0; i++)
        for (int j = 0; j < i && subset_has(open, order[i].item) && breaker->tries_left > 0; j++)
            if (subset_has(open, order[j].item) &&
                !try_appending(breaker, order[i].item, order[j].item))
                try_appending(breaker, order[j].item, order[i].item);
}

static Time work_of(const Draft *draft, int route) {
    return draft->timed ? draft->routes[route].busy : draft->routes[route].size;
}

static bool try_other_day(TieBreaker *breaker, int route, int fleet) {
    Draft *draft = &breaker->draft;
    Totals before = draft->totals;
    int id = draft->routes[route].id;
    breaker->tries_left -= draft->routes[route].size;
    String visits =
        string_cut(draft, draft_start(draft, route), draft_end(draft, route), breaker->modes);
    draft_close_route(draft, route);
    int moved = draft_open_route(draft, fleet);
    draft_rename(draft, moved, id);
    string_paste(draft, draft_start(draft, moved), visits);
    return keep_if_no_worse(breaker, &before);
}

/* The fleet like the route's own that has a vehicle on the lightest day, if the route would make
 * that day less heavy than its own is; otherwise NONE. */
static int find_lighter_day(const Draft *draft, int route) {
    const Problem *problem = draft->problem;
    const Fleet *own = draft_fleet(draft, route);
    double work[MAX_DAYS] = {0};
    for (const int *open = draft->open_routes.items;
         open < draft->open_routes.items + draft->open_routes.count; open++)
        work[draft_fleet(draft, *open)->day] += (double)work_of(draft, *open);
    double least = work[own->day] / problem->day_shares[own->day];
    int lighter = NONE;
    for (int i = 0; i < problem->fleet_count; i++) {
        const Fleet *fleet = &problem->fleets[i];
        double load =
            (work[fleet->day] + (double)work_of(draft, route)) / problem->day_shares[fleet->day];
        if (fleet->vehicle == own->vehicle && fleet->depot == own->depot &&
            fleet->profile == own->profile && draft_has_vehicle(draft, i) && load < least) {
            least = load;
            lighter = i;
        }
    }
    return lighter;
}

/* Where the days make no difference to the cost, nobody wants all routes on the first. */
static void spread_over_days(TieBreaker *breaker) {
    Draft *draft = &breaker->draft;
    for (bool has_moved = true; has_moved;) {
        has_moved = false;
        for (int i = 0; i < draft->open_routes.count && breaker->tries_left > 0; i++) {
            int route = draft->open_routes.items[i];
            int fleet = find_lighter_day(draft, route);
            breaker->tries_left -=
                1 + (draft->open_routes.count + breaker->problem->fleet_count) / 64;
            has_moved |= fleet != NONE && try_other_day(breaker, route, fleet);
        }
    }
}

static bool is_served_stop(const Draft *draft, int task) {
    return draft->problem->tasks[task].is_stop && draft_has(draft, task);
}

/* Moves all of one route's stops at a node to right after another stop there. The stops at a node
 * list their modes in the same order. */
static void try_gathering(TieBreaker *breaker, const Arc *tasks, int count, int route, int host) {
    Draft *draft = &breaker->draft;
    const Task *details = breaker->problem->tasks;
    Totals before = draft->totals;
    int way_in = draft->visits[host].mode - details[host].first_mode;
    breaker->tries_left -= count;
    for (const Arc *at = tasks; at < tasks + count; at++) {
        if (is_served_stop(draft, at->head) && draft_route_of(draft, at->head) == route) {
            remove_task(draft, at->head);
            draft_insert(draft, host, details[at->head].first_mode + way_in);
        }
    }
    keep_if_no_worse(breaker, &before);
}

static void gather_stops(TieBreaker *breaker, const Arc *tasks, int count) {
    const Draft *draft = &breaker->draft;
    for (int i = 0; i < count && breaker->tries_left > 0; i++) {
        for (int j = 0;
             j < count && is_served_stop(draft, tasks[i].head) && breaker->tries_left > 0; j++) {
            breaker->tries_left -= count > LEAST_TRIES;
            if (is_served_stop(draft, tasks[j].head) &&
                draft_route_of(draft, tasks[j].head) != draft_route_of(draft, tasks[i].head))
                try_gathering(breaker, tasks, count, draft_route_of(draft, tasks[j].head),
                              tasks[i].head);
        }
    }
}

static void break_all(TieBreaker *breaker, Run *run, const Graph *touching, Ranked *order) {
    const Problem *problem = run->problem;
    Draft *draft = &breaker->draft;
    int64_t tries = LEAST_TRIES + (int64_t)TRIES_A_TASK * problem->task_count;
    if (problem->objective == OBJECTIVE_LONGEST_ROUTE)
        draft->longest_allowed = run->score.longest;
    draft_load(draft, &run->best);
    breaker->tries_left = tries;
    if (problem->balance == 0)
        join_routes(breaker, order);
    breaker->tries_left = tries;
    if (problem->day_count > 1)
        spread_over_days(breaker);
    breaker->tries_left = 8 * tries;
    for (int node = 0; problem->instance->stop_count > 1 && node < touching->vertex_count; node++)
        gather_stops(breaker, &touching->arcs[touching->first[node]],
                     touching->first[node + 1] - touching->first[node]);
}

bool break_ties(Run *run) {
    const Problem *problem = run->problem;
    Arena scratch = {0};
    TieBreaker breaker = {problem, .modes = ARENA_NEW(&scratch, int, plan_capacity(problem))};
    Ranked *order = ARENA_NEW(&scratch, Ranked, run->best.route_count);
    Graph touching;
    Plan plan;
    bool ready = draft_init(&breaker.draft, &scratch, problem, &run->oracle) &&
                 tasks_by_node(&touching, &scratch, problem) && plan_init(&plan, &scratch, problem);
    if (ready) {
        break_all(&breaker, run, &touching, order);
        draft_export(&breaker.draft, &plan);
        run_prefer(run, &plan);
    }
    arena_free(&scratch);
    return ready;
}
