/* The generations of the multi-ant colony system, and its closing improvement. */
#include "solvers/macs/colonies.h"
#include "solvers/registry.h"

/* The share of a run's limit that the colonies may use. The rest is kept for the closing
 * improvement. */
#define COLONY_SHARE 0.8

typedef struct {
    int task, after; /* NONE: there is none */
    Cost cost;       /* of the whole plan after it */
} Exchange;

/* Updates `best` if the route has a feasible slot for the task that beats both `best` and
 * `ceiling`. The task must not be in the draft. */
static void try_route(Draft *draft, int task, int route, Cost ceiling, Exchange *best) {
    int mode = draft->problem->tasks[task].first_mode;
    int edits = draft->edit_count;
    if (draft->trips[route].room[0] < draft->problem->tasks[task].demand[0])
        return;
    for (int after = draft_start(draft, route); after != draft_end(draft, route);
         after = draft->visits[after].next) {
        Cost cost = draft->totals.cost + draft_detour(draft, after, mode);
        if (cost >= min_i64(best->cost, ceiling))
            continue;
        draft_insert(draft, after, mode);
        if (draft_is_feasible(draft))
            *best = (Exchange){task, after, cost};
        draft_undo_to(draft, edits);
    }
}

/* A depot's vehicles can run out before its clients do. Those left go wherever there is room. */
static void place_leftovers(Colonies *colonies) {
    Run *run = colonies->run;
    Draft *draft = &colonies->improver.draft;
    improver_load(&colonies->improver, &colonies->plan);
    for (int task = 0; task < draft->task_count; task++) {
        if (draft_has(draft, task) || run_is_cut_short(run))
            continue;
        Exchange best = {NONE, .cost = INT64_MAX};
        for (int i = 0; i < draft->open_routes.count; i++)
            try_route(draft, task, draft->open_routes.items[i], INT64_MAX, &best);
        for (int fleet = 0; best.task == NONE && fleet < run->problem->fleet_count; fleet++)
            if (draft_can_open(draft, fleet) &&
                single_route(run->problem, &run->oracle, fleet, task).count)
                best = (Exchange){task, draft_start(draft, draft_open_route(draft, fleet))};
        if (best.task != NONE)
            draft_insert(draft, best.after, run->problem->tasks[task].first_mode);
        draft_commit(draft);
    }
}

static void offer_draft(Colonies *colonies) {
    draft_export(&colonies->improver.draft, &colonies->ant);
    run_offer(colonies->run, &colonies->ant);
}

static void run_generations(Colonies *colonies) {
    Run *run = colonies->run;
    colonies_assign_nearest(colonies);
    for (int generation = 0; colonies_route(colonies); generation++) {
        place_leftovers(colonies);
        offer_draft(colonies);
        if (generation == 0)
            colonies_begin_trails(colonies);
        else
            colonies_update_trails(colonies, run_user_cost(run, run->score.cost));
        run->iterations += generation > 0;
        if (generation >= run_param(run, MACS_GENERATIONS) ||
            (run_param(run, MACS_IMPROVE) && run_progress(run) >= COLONY_SHARE) || run_is_over(run))
            return;
        colonies_assign(colonies);
    }
}

/* The best move of a client to another route, of any depot. One that moved lately may move again
 * only to a new best plan. */
static Exchange best_exchange(Colonies *colonies, const int64_t *expiries, int64_t iteration) {
    Draft *draft = &colonies->improver.draft;
    Exchange best = {NONE, .cost = INT64_MAX};
    for (int task = 0; task < draft->task_count && (task % 16 || !run_is_cut_short(colonies->run));
         task++) {
        if (!draft_has(draft, task))
            continue;
        int own = draft_route_of(draft, task);
        remove_task(draft, task);
        for (int i = 0; i < draft->open_routes.count; i++)
            if (draft->open_routes.items[i] != own)
                try_route(draft, task, draft->open_routes.items[i],
                          expiries[task] > iteration ? colonies->run->score.cost : INT64_MAX,
                          &best);
        draft_undo(draft);
    }
    return best;
}

/* Improves the routes of all depots together: 1-0 exchanges within and between routes, then a tabu
 * search. */
static void improve(Colonies *colonies, int64_t *expiries) {
    Run *run = colonies->run;
    Draft *draft = &colonies->improver.draft;
    improver_load(&colonies->improver, &run->best);
    improver_descend(&colonies->improver, MOVE_TASK);
    offer_draft(colonies);
    for (int64_t iteration = 0;
         (double)iteration < run_param(run, MACS_TABU_ITERATIONS) && !run_is_cut_short(run);
         iteration++) {
        Exchange exchange = best_exchange(colonies, expiries, iteration);
        if (exchange.task == NONE)
            continue;
        remove_task(draft, exchange.task);
        draft_insert(draft, exchange.after, run->problem->tasks[exchange.task].first_mode);
        draft_commit(draft);
        expiries[exchange.task] = iteration + 1 + (int64_t)run_param(run, MACS_TENURE);
        if (exchange.cost < run->score.cost) {
            improver_descend(&colonies->improver, MOVE_TASK);
            offer_draft(colonies);
        }
    }
}

static bool solve_macs(Run *run) {
    Colonies colonies;
    int64_t *expiries = ARENA_NEW(&run->arena, int64_t, run->problem->task_count);
    if (!colonies_init(&colonies, run))
        return false;
    run_generations(&colonies);
    if (run->improvements > 0 && run_param(run, MACS_IMPROVE))
        improve(&colonies, expiries);
    return true;
}

static const Param PARAMS[MACS_PARAM_COUNT] = {
    [MACS_ALPHA] = {"alpha", PARAM_REAL, 0.7, 0, 10, "The weight of pheromone."},
    [MACS_BETA] = {"beta", PARAM_REAL, 4, 0, 10, "The weight of visibility."},
    [MACS_RHO] = {"rho", PARAM_REAL, 0.3, 0, 0.999, "The share of pheromone that evaporates."},
    [MACS_ANTS] = {"ants", PARAM_INTEGER, 30, 1, 1000, "Routing ants at each depot."},
    [MACS_GENERATIONS] = {"generations", PARAM_INTEGER, 5000, 0, 1e9,
                          "Rounds of assigning and routing."},
    [MACS_TABU_ITERATIONS] = {"tabu_iterations", PARAM_INTEGER, 2000, 0, 1e9,
                              "Iterations of the closing tabu search."},
    [MACS_TENURE] = {"tenure", PARAM_INTEGER, 30, 0, 1e6,
                     "Iterations for which a moved client stays."},
    [MACS_IMPROVE] = {"improve", PARAM_SWITCH, 1, 0, 1,
                      "End with the improvement, which the paper's tables are without."},
};

const Solver MACS_SOLVER = {
    "macs",
    "Ant colonies assign stops to depots and route them (Guia et al. 2021).",
    RULE(STOPS) | RULE(SEVERAL_DEPOTS) | RULE(ONE_WAY) | RULE(WINDY) | RULE(VEHICLE_COUNT) |
        RULE(FIXED_COST) | RULE(MAX_DURATION),
    PARAMS,
    MACS_PARAM_COUNT,
    solve_macs,
};
