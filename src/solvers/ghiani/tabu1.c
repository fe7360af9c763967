/* TS1 of Ghiani et al. 2004: five kinds of move, from a route for each street. A segment of the
 * paper is a trip here. */
#include <math.h>

#include "search/facilities.h"
#include "solvers/ghiani/partition.h"
#include "solvers/ghiani/tabu.h"

enum { Q1 = TABU_PARAM_COUNT, N_MAX1, Q2, N_MAX2, PARAM_COUNT };

/* The first two undo each other, and so do the next two. */
typedef enum { INSERT_FACILITY, EJECT_FACILITY, SPLIT, MERGE, TRANSFER, MOVE_KINDS } MoveKind;

typedef struct {
    MoveKind kind;
    int task;  /* that is transferred, or after which the route changes */
    int after; /* TRANSFER: the visit before the slot; MERGE: the route that is appended */
    int mode;
} Move;

typedef struct {
    Tabu tabu;
    int64_t *expiries[MOVE_KINDS]; /* by task */
    int *origins;                  /* by task: the trip that it may not return to */
    bool *candidates;              /* by task, for a transfer */
    Cost reach;                    /* the mean cost between the tasks' ends */
    Move best;
    double best_value;
} Search;

static void apply(Search *search, Move move) {
    Draft *draft = &search->tabu.draft;
    const Visit *visit = &draft->visits[move.task];
    int trip = visit->trip;
    int route = draft->trips[trip].route;
    Cost cost = 0;
    if (move.kind == TRANSFER) {
        draft_remove(draft, move.task);
        draft_insert(draft, move.after, move.mode);
        tidy_trip(draft, trip);
    } else if (move.kind == INSERT_FACILITY) {
        draft_insert(
            draft, move.task,
            facility_between(draft->problem, draft->oracle, visit->exit, visit->next_entry, &cost));
    } else if (move.kind == EJECT_FACILITY) {
        draft_remove(draft, visit->next);
    } else if (move.kind == SPLIT) {
        String rest = string_cut(draft, visit->next, draft_end(draft, route), search->tabu.string);
        string_paste(draft, draft_start(draft, draft_open_route(draft, 0)), rest);
    } else {
        String other = string_cut(draft, draft_start(draft, move.after),
                                  draft_end(draft, move.after), search->tabu.string);
        draft_close_route(draft, move.after);
        string_paste(draft, draft->visits[draft_end(draft, route)].previous, other);
    }
}

static void consider(Search *search, Move move) {
    Tabu *tabu = &search->tabu;
    bool is_tabu = search->expiries[move.kind][move.task] > tabu->iteration &&
                   (move.kind != TRANSFER ||
                    search->origins[move.task] == tabu->draft.visits[move.after].trip);
    apply(search, move);
    if (tabu_value(tabu) < search->best_value && (!is_tabu || tabu_aspires(tabu))) {
        search->best_value = tabu_value(tabu);
        search->best = move;
    }
    draft_undo(&tabu->draft);
}

/* Of the tasks considered, the one whose removal brings an excess closest to 0. A removal that ends
 * the excess is preferred to any that does not. */
typedef struct {
    int task;
    int64_t left;
} Removal;

static void consider_removal(Removal *removal, int task, int64_t left) {
    bool better = left <= 0 ? removal->left > 0 || left > removal->left : left < removal->left;
    if (removal->task == NONE || better)
        *removal = (Removal){task, left};
}

static void mark_candidate(Search *search, Removal removal, double share) {
    if (removal.task != NONE && random_unit(&search->tabu.run->random) < share)
        search->candidates[removal.task] = true;
}

static void mark_candidates_in_route(Search *search, int route, double share) {
    Draft *draft = &search->tabu.draft;
    Removal in_time = {NONE};
    for (int opener = draft_start(draft, route); opener != draft_end(draft, route);) {
        Load overload = -draft->trips[draft->visits[opener].trip].room[0];
        Removal in_load = {NONE};
        Removal in_cost = {NONE};
        int task = draft->visits[opener].next;
        for (; draft_is_task(draft, task); task = draft->visits[task].next) {
            if (overload > 0)
                consider_removal(&in_load, task, overload - draft->problem->tasks[task].demand[0]);
            consider_removal(&in_cost, task, BOUNDLESS - draft_saving(draft, task));
            if (draft->routes[route].lateness == 0)
                continue;
            draft_remove(draft, task);
            consider_removal(&in_time, task,
                             draft->routes[route].duration -
                                 draft_fleet(draft, route)->max_duration);
            draft_undo(draft);
        }
        mark_candidate(search, in_load, share);
        mark_candidate(search, in_cost, share);
        opener = task;
    }
    mark_candidate(search, in_time, share);
}

static void consider_slot(Search *search, int task, int after) {
    const Draft *draft = &search->tabu.draft;
    const Visit *slot = &draft->visits[after];
    int first = draft->problem->tasks[task].first_mode;
    for (int mode = first; mode < first + 2; mode++)
        if (oracle_cost(draft->oracle, slot->exit, draft->problem->modes[mode].entry) <=
                search->reach &&
            oracle_cost(draft->oracle, draft->problem->modes[mode].exit, slot->next_entry) <=
                search->reach)
            consider(search, (Move){TRANSFER, task, after, mode});
}

static void consider_transfers(Search *search, int task) {
    const Draft *draft = &search->tabu.draft;
    for (int after = 0; after < draft_opener(draft, draft->trip_capacity); after++) {
        int trip = after - draft->task_count;
        bool is_placed =
            trip < 0 || (trip < draft->route_capacity
                             ? subset_has(&draft->open_routes, trip)
                             : subset_has(&draft->open_trips, trip - draft->route_capacity));
        if (is_placed && draft->visits[after].trip != draft->visits[task].trip &&
            draft_trip_takes_tasks(draft, draft->visits[after].trip))
            consider_slot(search, task, after);
    }
}

static void consider_merges(Search *search, int task) {
    const Draft *draft = &search->tabu.draft;
    for (int other = 0; other < draft->route_capacity; other++)
        if (subset_has(&draft->open_routes, other) && other != draft_route_of(draft, task))
            consider(search, (Move){MERGE, task, other});
}

/* The moves that change the route right after a task. */
static void consider_changes(Search *search, int task) {
    const Draft *draft = &search->tabu.draft;
    const Visit *visit = &draft->visits[task];
    bool overloaded = draft->trips[visit->trip].room[0] < 0;
    if (draft_is_task(draft, visit->next)) {
        if (overloaded && draft->problem->facility_count)
            consider(search, (Move){INSERT_FACILITY, task});
        return;
    }
    const Visit *next = &draft->visits[visit->next];
    if (!draft_is_facility(draft, visit->next) || !draft_is_task(draft, next->next)) {
        consider_merges(search, task);
        return;
    }
    consider(search, (Move){SPLIT, task});
    if (!overloaded && draft->trips[next->trip].room[0] >= 0)
        consider(search, (Move){EJECT_FACILITY, task});
}

static void iterate(Search *search, double share) {
    Tabu *tabu = &search->tabu;
    Draft *draft = &tabu->draft;
    search->best_value = INFINITY;
    for (int i = 0; i < draft->open_routes.count; i++)
        mark_candidates_in_route(search, draft->open_routes.items[i], share);
    for (int i = 0; i < draft->task_count && !run_is_cut_short(tabu->run); i++) {
        int task = tabu->order[i];
        if (search->candidates[task])
            consider_transfers(search, task);
        search->candidates[task] = false;
        consider_changes(search, task);
    }
    Move move = search->best;
    if (isfinite(search->best_value)) {
        search->expiries[move.kind == TRANSFER ? TRANSFER : move.kind ^ 1][move.task] =
            tabu_expiry(tabu);
        if (move.kind == TRANSFER)
            search->origins[move.task] = draft->visits[move.task].trip;
        apply(search, move);
        tabu_record(tabu);
    }
    tabu_advance(tabu);
}

/* SEARCH, from the best plan so far. */
static void search_from_best(Search *search, double share, double iterations_per_task) {
    Run *run = search->tabu.run;
    tabu_load(&search->tabu, &run->best);
    tabu_record(&search->tabu);
    for (int kind = 0; kind < MOVE_KINDS; kind++)
        for (int task = 0; task < run->problem->task_count; task++)
            search->expiries[kind][task] = 0;
    for (int64_t done = 0;
         (double)done < iterations_per_task * run->problem->task_count && !run_is_over(run); done++)
        iterate(search, share);
}

/* The mean is taken over every pair of points, or over an evenly spaced sample in a large
 * problem. */
static Cost mean_distance(Run *run) {
    int points = run->problem->paths.point_count;
    int stride = 1 + points / (run->oracle.table.costs ? 500 : 20);
    double total = 0;
    double pairs = 0;
    for (int a = 0; a < points; a += stride) {
        for (int b = 0; b < a; b += stride) {
            Cost cost = oracle_cost(&run->oracle, a, b);
            total += cost < problem_no_way(run->problem) ? (double)cost : 0;
            pairs += cost < problem_no_way(run->problem);
        }
    }
    return (Cost)(total / fmax(pairs, 1));
}

static bool solve_tabu1(Run *run) {
    int tasks = run->problem->task_count;
    Search search = {.origins = ARENA_NEW(&run->arena, int, tasks),
                     .candidates = ARENA_NEW(&run->arena, bool, tasks),
                     .reach = mean_distance(run)};
    for (int kind = 0; kind < MOVE_KINDS; kind++)
        search.expiries[kind] = ARENA_NEW(&run->arena, int64_t, tasks);
    if (!tabu_init(&search.tabu, run))
        return false;
    for (int task = 0; task < tasks; task++) {
        SingleRoute single = single_route(run->problem, &run->oracle, 0, task);
        plan_add_route(&search.tabu.plan, 0, single.visits, single.count);
    }
    run_offer(run, &search.tabu.plan);
    search_from_best(&search, run_param(run, Q1), run_param(run, N_MAX1));
    search_from_best(&search, run_param(run, Q2), run_param(run, N_MAX2));
    return true;
}

static const Param PARAMS[PARAM_COUNT] = {
    TABU_PARAMS,
    [Q1] = {"q1", PARAM_REAL, 0.25, 0, 1,
            "The share of candidate streets tried while diversifying."},
    [N_MAX1] = {"n_max1", PARAM_REAL, 1, 0, 1e6, "Iterations of diversifying, for each street."},
    [Q2] = {"q2", PARAM_REAL, 1, 0, 1, "The share of candidate streets tried while intensifying."},
    [N_MAX2] = {"n_max2", PARAM_REAL, 2, 0, 1e6, "Iterations of intensifying, for each street."},
};

const Solver TABU1_SOLVER = {
    "tabu1",      "Tabu search that moves streets and facility visits (TS1 of Ghiani et al. 2004).",
    GHIANI_RULES, PARAMS,
    PARAM_COUNT,  solve_tabu1,
};
