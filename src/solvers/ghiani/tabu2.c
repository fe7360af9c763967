/* TS2 of Ghiani et al. 2004: CARPET, with the partition as its start and as its CUT. */
#include <math.h>

#include "search/facilities.h"
#include "solvers/ghiani/carpet.h"
#include "solvers/ghiani/partition.h"
#include "solvers/ghiani/tabu.h"

enum { GAMMA = TABU_PARAM_COUNT, RHO, CLOSE, PARAM_COUNT };

/* A street goes into the slot after a visit, or with NONE into a route of its own. */
typedef struct {
    int task, after, mode;
    double value;
} Move;

typedef struct {
    Tabu tabu;
    Splitter splitter;
    Orienter orienter;
    Placer placer;
    Plan cut;
    int64_t *expiries; /* by task */
    int *origins;      /* by task: the route that it may not return to */
    int *tried;        /* by route, for the task at hand */
    int *visits;
    Move best;
} Search;

/* ADD; returns the route. */
static int add(Search *search, Move move) {
    Draft *draft = &search->tabu.draft;
    if (move.after != NONE)
        return draft_route_of(draft, draft_insert(draft, move.after, move.mode));
    SingleRoute single = single_route(draft->problem, draft->oracle, 0, move.task);
    int route = draft_open_route(draft, 0);
    string_paste(draft, draft_start(draft, route), (String){single.visits, single.count});
    return route;
}

/* Evaluates a move for a task that the caller has removed from the draft, and then restores the
 * draft. */
static void consider(Search *search, Move move) {
    Tabu *tabu = &search->tabu;
    int edits = tabu->draft.edit_count;
    int route = add(search, move);
    bool is_tabu = search->expiries[move.task] > tabu->iteration &&
                   search->origins[move.task] == (move.after == NONE ? NONE : route);
    move.value = tabu_value(tabu);
    if (move.value < search->best.value && (!is_tabu || tabu_aspires(tabu)))
        search->best = move;
    draft_undo_to(&tabu->draft, edits);
}

static void consider_route(Search *search, int task, int route) {
    const Draft *draft = &search->tabu.draft;
    double dropped = tabu_value(&search->tabu);
    int first = draft->problem->tasks[task].first_mode;
    for (int after = draft_start(draft, route); after != draft_end(draft, route);
         after = draft->visits[after].next)
        for (int mode = first;
             mode < first + 2 && draft_trip_takes_tasks(draft, draft->visits[after].trip); mode++)
            if (dropped + (double)draft_detour(draft, after, mode) < search->best.value)
                consider(search, (Move){task, after, mode});
}

static void consider_task(Search *search, int task) {
    Draft *draft = &search->tabu.draft;
    int own = draft_route_of(draft, task);
    int close =
        min_int((int)run_param(search->tabu.run, CLOSE), draft->problem->neighbour_counts[task]);
    bool is_alone = draft->routes[own].size == 1;
    remove_task(draft, task); /* DROP */
    for (int i = 0; i < close; i++)
        search->tried[draft_route_of(draft, problem_neighbours(draft->problem, task)[i])] = 0;
    for (int i = 0; i < close; i++) {
        int route = draft_route_of(draft, problem_neighbours(draft->problem, task)[i]);
        if (route != own && !search->tried[route]++)
            consider_route(search, task, route);
    }
    if (!is_alone)
        consider(search, (Move){task, NONE});
    draft_undo(draft);
}

/* Shortens the route, with its facility visits as they are or placed anew, if that lowers F2. */
static void shorten_route(Search *search, int route, bool replace_facilities) {
    Tabu *tabu = &search->tabu;
    Draft *draft = &tabu->draft;
    double before = tabu_value(tabu);
    draft_commit(draft);
    if (!subset_has(&draft->open_routes, route))
        return;
    String visits =
        string_cut(draft, draft_start(draft, route), draft_end(draft, route), tabu->string);
    if (replace_facilities) {
        String tasks = string_of_tasks(draft->problem, visits);
        visits = (String){search->visits,
                          facilities_place(&search->placer, draft->problem, draft->oracle, 0,
                                           tasks.modes, tasks.count, search->visits)};
    }
    carpet_shorten(tabu->run, &search->orienter, visits);
    string_paste(draft, draft_start(draft, route), visits);
    if (tabu_value(tabu) > before)
        draft_undo(draft);
}

static void improve_route(Search *search, int route) {
    shorten_route(search, route, false);
    if (search->tabu.run->problem->facility_count)
        shorten_route(search, route, true);
}

static bool move_best(Search *search) {
    Tabu *tabu = &search->tabu;
    Draft *draft = &tabu->draft;
    search->best.value = INFINITY;
    for (int i = 0; i < draft->task_count && (i % 16 || !run_is_cut_short(tabu->run)); i++)
        consider_task(search, tabu->order[i]);
    Move move = search->best;
    if (isinf(move.value))
        return false;
    int origin = draft_route_of(draft, move.task);
    search->origins[move.task] = draft->routes[origin].size == 1 ? NONE : origin;
    search->expiries[move.task] = tabu_expiry(tabu);
    remove_task(draft, move.task);
    improve_route(search, add(search, move));
    improve_route(search, origin);
    return tabu_record(tabu);
}

/* Loads the plan and shortens its routes. */
static bool load_and_shorten(Search *search, const Plan *plan) {
    Draft *draft = &search->tabu.draft;
    tabu_load(&search->tabu, plan);
    for (int i = 0; i < draft->open_routes.count && !run_is_cut_short(search->tabu.run); i++)
        improve_route(search, draft->open_routes.items[i]);
    for (int task = 0; task < draft->task_count; task++)
        search->expiries[task] = 0;
    return tabu_record(&search->tabu);
}

/* POSTOPT: PASTE, SWITCH, CUT and SHORTEN. The search goes on
 * from the result even if that is worse, because this is its only means of diversification. */
static bool post_optimise(Search *search) {
    Tabu *tabu = &search->tabu;
    Run *run = tabu->run;
    draft_export(&tabu->draft, &tabu->plan);
    String tour =
        string_of_tasks(run->problem, (String){tabu->plan.visits, tabu->plan.visit_count});
    carpet_switch(run, tour);
    plan_clear(&search->cut);
    return split_with_facilities(&search->splitter, tour.modes, tour.count, &search->cut) &&
           load_and_shorten(search, &search->cut);
}

static bool solve_tabu2(Run *run) {
    const Problem *problem = run->problem;
    Arena *arena = &run->arena;
    Search search = {.expiries = ARENA_NEW(arena, int64_t, problem->task_count),
                     .origins = ARENA_NEW(arena, int, problem->task_count),
                     .visits = ARENA_NEW(arena, int, plan_capacity(problem))};
    if (!tabu_init(&search.tabu, run) || !splitter_init(&search.splitter, run) ||
        !orienter_init(&search.orienter, arena, problem) ||
        !placer_init(&search.placer, arena, problem) || !plan_init(&search.cut, arena, problem) ||
        !(search.tried = ARENA_NEW(arena, int, search.tabu.draft.route_capacity)) ||
        !partition_construct(&search.splitter, &search.cut))
        return !arena->failed;
    run_offer(run, &search.cut);
    load_and_shorten(&search, &run->best);
    for (int idle = 0; idle < run_param(run, RHO) && !run_is_over(run);) {
        bool improved = move_best(&search);
        tabu_advance(&search.tabu);
        if (search.tabu.iteration % (int)run_param(run, GAMMA) == 0)
            improved |= post_optimise(&search);
        idle = improved ? 0 : idle + 1;
    }
    return true;
}

static const Param PARAMS[PARAM_COUNT] = {
    TABU_PARAMS,
    [GAMMA] = {"gamma", PARAM_INTEGER, 10, 1, 1e9, "Iterations between two calls of POSTOPT."},
    [RHO] = {"rho", PARAM_INTEGER, 100, 1, 1e9, "Iterations without a gain before it stops."},
    [CLOSE] = {"close", PARAM_INTEGER, 64, 1, MAX_NEIGHBOURS,
               "A street may join the routes of so many of its nearest."},
};

const Solver TABU2_SOLVER = {
    "tabu2",      "Tabu search after CARPET, from the partition (TS2 of Ghiani et al. 2004).",
    GHIANI_RULES, PARAMS,
    PARAM_COUNT,  solve_tabu2,
};
