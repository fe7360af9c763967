/* The method of Page Carro 2017: many randomised savings plans, then for each of the best a
 * simulated annealing whose step rebuilds some of its routes. */
#include <math.h>

#include "search/orient.h"
#include "solvers/registry.h"
#include "solvers/sharp/allocation.h"
#include "solvers/sharp/cache.h"
#include "solvers/sharp/savings.h"

enum {
    ALLOCATION,
    REALLOCATE,
    N_ITER,
    POOL_SIZE,
    SPLIT_ITER,
    ITER,
    SHARP_ITERATIONS,
    MAX_TIME,
    TEMPERATURE,
    BIAS,
    RANDOMIZED,
    CACHE,
    POOL,
    UNKNOT,
    OUTER_IMPROVEMENT,
    INNER_IMPROVEMENT,
    ACCEPT_BASE,
    PARAM_COUNT,
};
enum { POOL_TOP, POOL_BEST, POOL_NONE };

/* The largest share of a run's limit that the multi-start may use. */
#define MULTI_START_SHARE 0.25

typedef struct {
    Plan plan;
    Cost cost;
} Priced;

enum { BUILT, PART, KEPT, SPLIT_BEST, BASE, BEST, PLAN_COUNT };

typedef struct {
    Run *run;
    Savings *savings; /* by fleet */
    RouteCache cache;
    Orienter orienter;
    Allocation allocation;
    int *tasks, *order;
    Priced plans[PLAN_COUNT];
    Priced *pool;
    int pool_count;
} Sharp;

static void copy(Priced *to, const Priced *from) {
    plan_copy(&to->plan, &from->plan);
    to->cost = from->cost;
}

static void price(Sharp *sharp, Priced *priced) {
    const Plan *plan = &priced->plan;
    Run *run = sharp->run;
    if (run_param(run, CACHE))
        cache_improve(&sharp->cache, &priced->plan);
    priced->cost = 0;
    for (int i = 0; i < plan->route_count; i++)
        priced->cost += route_measure(run->problem, &run->oracle, plan->routes[i].fleet,
                                      plan_visits(plan, i), plan->routes[i].count)
                            .cost;
}

static void offer(Sharp *sharp, const Priced *priced) {
    if (sharp->run->improvements == 0 || priced->cost < sharp->run->score.cost)
        run_offer(sharp->run, &priced->plan);
}

static bool prepare(Sharp *sharp, int count) {
    bool ready = true;
    for (int fleet = 0; ready && fleet < sharp->run->problem->fleet_count; fleet++)
        ready = savings_prepare(&sharp->savings[fleet], sharp->tasks, count,
                                sharp->allocation.assignment, fleet);
    return ready;
}

/* Algorithm 2, for the tasks prepared. */
static const Priced *build(Sharp *sharp) {
    Run *run = sharp->run;
    Priced *built = &sharp->plans[BUILT];
    plan_clear(&built->plan);
    for (int fleet = 0; fleet < run->problem->fleet_count; fleet++)
        savings_build(&sharp->savings[fleet], run_param(run, RANDOMIZED) ? run_param(run, BIAS) : 1,
                      &built->plan);
    price(sharp, built);
    return built;
}

static void add_to_pool(Sharp *sharp, const Priced *priced) {
    int best = 0;
    int worst = 0;
    for (int i = 0; i < sharp->pool_count; i++) {
        best = sharp->pool[i].cost < sharp->pool[best].cost ? i : best;
        worst = sharp->pool[i].cost > sharp->pool[worst].cost ? i : worst;
    }
    bool is_full = sharp->pool_count == (int)run_param(sharp->run, POOL_SIZE);
    bool only_best = run_param(sharp->run, POOL) == POOL_BEST && sharp->pool_count > 0;
    if ((!is_full && !only_best) || priced->cost < sharp->pool[only_best ? best : worst].cost)
        copy(&sharp->pool[is_full ? worst : sharp->pool_count++], priced);
}

static void multi_start(Sharp *sharp) {
    Run *run = sharp->run;
    bool varies = run_param(run, RANDOMIZED) && run_param(run, POOL) != POOL_NONE;
    for (int task = 0; task < run->problem->task_count; task++)
        sharp->tasks[task] = task;
    for (int started = 1;; started++, run->iterations++) {
        if ((started == 1 || run_param(run, REALLOCATE)) &&
            !(allocate(&sharp->allocation, (int)run_param(run, ALLOCATION)) &&
              prepare(sharp, run->problem->task_count)))
            return;
        const Priced *built = build(sharp);
        add_to_pool(sharp, built);
        offer(sharp, built);
        if (!varies || started >= run_param(run, N_ITER) ||
            run_progress(run) >= MULTI_START_SHARE || run_is_over(run))
            return;
    }
}

/* Copies a random number of random routes into PART and the others into KEPT. Returns the number of
 * tasks in PART. */
static int extract_routes(Sharp *sharp, const Plan *plan) {
    Run *run = sharp->run;
    Plan *part = &sharp->plans[PART].plan;
    int extracted = 1 + random_below(&run->random, plan->route_count);
    for (int i = 0; i < plan->route_count; i++)
        sharp->order[i] = i;
    random_shuffle(&run->random, sharp->order, plan->route_count);
    plan_clear(part);
    plan_clear(&sharp->plans[KEPT].plan);
    for (int i = 0; i < plan->route_count; i++) {
        const PlanRoute *route = &plan->routes[sharp->order[i]];
        for (int visit = route->first; visit < route->first + route->count; visit++)
            sharp->allocation.assignment[run->problem->modes[plan->visits[visit]].task] =
                route->fleet;
        plan_add_route(&sharp->plans[i < extracted ? PART : KEPT].plan, route->fleet,
                       &plan->visits[route->first], route->count);
    }
    for (int i = 0; i < part->visit_count; i++)
        sharp->tasks[i] = run->problem->modes[part->visits[i]].task;
    return part->visit_count;
}

/* One step of Algorithm 3: the plan with some routes rebuilt, if that makes them cheaper. */
static const Priced *rebuild_some(Sharp *sharp, const Plan *plan) {
    Priced *part = &sharp->plans[PART];
    Priced *whole = &sharp->plans[KEPT];
    bool ready = prepare(sharp, extract_routes(sharp, plan));
    price(sharp, part);
    for (int i = 0;
         ready && i < run_param(sharp->run, SHARP_ITERATIONS) && !run_is_cut_short(sharp->run);
         i++) {
        const Priced *built = build(sharp);
        if (built->cost < part->cost)
            copy(part, built);
    }
    plan_append(&whole->plan, &part->plan);
    price(sharp, whole);
    return whole;
}

/* Algorithm 3: until `patience` steps in a row bring no gain. */
static const Priced *split_search(Sharp *sharp, const Priced *start, double patience,
                                  bool must_improve) {
    Priced *best = &sharp->plans[SPLIT_BEST];
    bool has_best = must_improve;
    copy(best, start);
    for (int idle = 0; idle < patience && !run_is_over(sharp->run); idle++) {
        const Priced *rebuilt = rebuild_some(sharp, &best->plan);
        sharp->run->iterations++;
        if (!has_best || rebuilt->cost < best->cost) {
            copy(best, rebuilt);
            offer(sharp, best);
            has_best = true;
            idle = -1;
        }
    }
    return best;
}

/* Tries every order and direction of each three successive streets. */
static void unknot(Sharp *sharp, Plan *plan) {
    static const int orders[6][3] = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2},
                                     {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    const Problem *problem = sharp->run->problem;
    for (const PlanRoute *route = plan->routes; route < plan->routes + plan->route_count; route++) {
        int depot = problem->modes[problem->fleets[route->fleet].start].exit;
        for (int first = 0; first + 3 <= route->count && !deadline_cancelled(&sharp->run->deadline);
             first++) {
            int *visits = &plan->visits[route->first + first];
            const int old[3] = {visits[0], visits[1], visits[2]};
            int from = first ? problem->modes[visits[-1]].exit : depot;
            int to = first + 3 < route->count ? problem->modes[visits[3]].entry : depot;
            Cost least = INT64_MAX;
            for (int order = 0; order < 6; order++) {
                int three[3] = {old[orders[order][0]], old[orders[order][1]],
                                old[orders[order][2]]};
                Cost cost =
                    orient(&sharp->orienter, problem, &sharp->run->oracle, from, three, 3, to);
                for (int i = 0; cost < least && i < 3; i++)
                    visits[i] = three[i];
                least = min_i64(least, cost);
            }
        }
    }
}

/* Lines 17 to 37 of Algorithm 1, until the run's progress is `until` at the latest. */
static void anneal(Sharp *sharp, const Priced *start, double until) {
    Run *run = sharp->run;
    Priced *base = &sharp->plans[BASE];
    Priced *best = &sharp->plans[BEST];
    /* A run with an iteration limit ignores max_time, so that its result is reproducible. */
    double end = run->options->max_iterations == INT64_MAX
                     ? clock_seconds() + run_param(run, MAX_TIME)
                     : INFINITY;
    double temperature = run_param(run, TEMPERATURE);
    copy(base,
         split_search(sharp, start, run_param(run, SPLIT_ITER), run_param(run, OUTER_IMPROVEMENT)));
    copy(best, base);
    while (temperature > 0 && clock_seconds() < end && run_progress(run) < until &&
           !run_is_over(run)) {
        temperature -= 10 * random_unit(&run->random);
        const Priced *next =
            split_search(sharp, base, run_param(run, ITER), run_param(run, INNER_IMPROVEMENT));
        double delta = run_user_cost(run, next->cost - base->cost);
        if (delta < 0)
            temperature += 2 * delta * random_unit(&run->random);
        bool accepted =
            delta < 0 ? next->cost < best->cost || run_param(run, ACCEPT_BASE)
                      : temperature > 0 && random_unit(&run->random) < exp(-delta / temperature);
        if (next->cost < best->cost)
            copy(best, next);
        if (accepted)
            copy(base, next);
    }
    if (run_param(run, UNKNOT))
        unknot(sharp, &best->plan);
    run_offer(run, &best->plan);
}

static bool sharp_init(Sharp *sharp, Run *run) {
    const Problem *problem = run->problem;
    Arena *arena = &run->arena;
    int pool_size = (int)run_param(run, POOL_SIZE);
    *sharp = (Sharp){run, ARENA_NEW(arena, Savings, problem->fleet_count),

                     .tasks = ARENA_NEW(arena, int, problem->task_count),
                     .order = ARENA_NEW(arena, int, problem->task_count),
                     .pool = ARENA_NEW(arena, Priced, pool_size)};
    for (int fleet = 0; !arena->failed && fleet < problem->fleet_count; fleet++)
        savings_init(&sharp->savings[fleet], run);
    for (int i = 0; !arena->failed && i < PLAN_COUNT + pool_size; i++)
        plan_init(i < PLAN_COUNT ? &sharp->plans[i].plan : &sharp->pool[i - PLAN_COUNT].plan, arena,
                  problem);
    return !arena->failed && cache_init(&sharp->cache, run) &&
           allocation_init(&sharp->allocation, run, run_param(run, BIAS)) &&
           orienter_init(&sharp->orienter, arena, problem);
}

static bool solve_sharp(Run *run) {
    Sharp sharp;
    if (!sharp_init(&sharp, run))
        return false;
    multi_start(&sharp);
    for (int i = 0; i < sharp.pool_count && !run_is_over(run); i++) {
        double progress = run_progress(run);
        anneal(&sharp, &sharp.pool[i], progress + (1 - progress) / (sharp.pool_count - i));
    }
    return true;
}

static const char *const POOLS[] = {"a", "b", "c", NULL};

static const Param PARAMS[PARAM_COUNT] = {
    [ALLOCATION] = {"allocation", PARAM_CHOICE, 0, 0, ALLOCATION_COUNT - 1,
                    "How streets are shared among the depots.", ALLOCATIONS},
    [REALLOCATE] = {"reallocate", PARAM_SWITCH, 1, 0, 1,
                    "Share the streets anew for each plan of the multi-start."},
    [N_ITER] = {"n_iter", PARAM_INTEGER, 100000, 1, 1e9, "Plans that the multi-start builds."},
    [POOL_SIZE] = {"pool_size", PARAM_INTEGER, 5, 1, 100, "Plans that go on to the annealing."},
    [SPLIT_ITER] = {"split_iter", PARAM_INTEGER, 10, 1, 1e6,
                    "Steps without a gain that end the first splitting search."},
    [ITER] = {"iter", PARAM_INTEGER, 30, 1, 1e6, "The same for those within the annealing."},
    [SHARP_ITERATIONS] = {"sharp_iterations", PARAM_INTEGER, 30, 1, 1e6,
                          "Tries at rebuilding the routes taken out."},
    [MAX_TIME] = {"max_time", PARAM_REAL, 5, 0, 1e6,
                  "Seconds of annealing for each plan of the pool."},
    [TEMPERATURE] = {"temperature", PARAM_REAL, 15000, 0, 1e12, "The first temperature."},
    [BIAS] = {"bias", PARAM_REAL, 0.3, 0.01, 1, "The chance of drawing the largest saving left."},
    [RANDOMIZED] = {"randomized", PARAM_SWITCH, 1, 0, 1,
                    "Draw savings at random; otherwise take them in order."},
    [CACHE] = {"cache", PARAM_SWITCH, 1, 0, 1, "Remember the best order of each set of streets."},
    [POOL] = {"pool", PARAM_CHOICE, POOL_TOP, 0, POOL_NONE,
              "a: the best plans; b: only new bests; c: one plan, no multi-start.", POOLS},
    [UNKNOT] = {"unknot", PARAM_SWITCH, 1, 0, 1,
                "Reorder each three successive streets at the end."},
    [OUTER_IMPROVEMENT] = {"outer_improvement", PARAM_SWITCH, 0, 0, 1,
                           "The first splitting search returns only gains."},
    [INNER_IMPROVEMENT] = {"inner_improvement", PARAM_SWITCH, 0, 0, 1,
                           "Those within the annealing return only gains."},
    [ACCEPT_BASE] = {"accept_base", PARAM_SWITCH, 1, 0, 1,
                     "Accept a plan that beats the current one but not the best."},
};

const Solver SHARP_SOLVER = {
    "sharp",
    "Biased-randomised savings with a splitting search and annealing (Page Carro 2017).",
    RULE(STREETS) | RULE(SEVERAL_DEPOTS) | RULE(FIXED_COST),
    PARAMS,
    PARAM_COUNT,
    solve_sharp,
};
