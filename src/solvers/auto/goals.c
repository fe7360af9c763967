#include "solvers/auto/goals.h"

#include <math.h>

#include "search/strings.h"

/* The run's progress by which each goal is given up. */
#define COMPLETION_ENDS 0.45
#define BALANCING_ENDS 0.55
#define OBJECTIVE_ENDS 0.65

/* The steps in which balancing cools. */
enum { BALANCING_STEPS = 2000 };

static void set_limits(ThreadPool *pool, int routes, Time longest) {
    pool->limits = (GoalLimits){routes, longest};
    for (int i = 0; i < pool->size; i++) {
        pool->workers[i]->annealer.draft.most_routes = routes;
        pool->workers[i]->annealer.draft.longest_allowed = longest;
    }
}

static void reset_prices(ThreadPool *pool) {
    for (int i = 0; i < pool->size; i++)
        prices_reset(&pool->workers[i]->annealer.prices);
}

/* A search for a plan that beats the run's best on a goal: fewer missing tasks, fewer routes or a
 * shorter longest route. */
typedef struct {
    const Plan *plan; /* to start from; NULL to go on */
    Score to_beat;
    int64_t iterations;
    bool oscillating;
    bool restarts; /* it begins hot, and with the first prices */
} Attempt;

static void dissolve_smallest_route(Annealer *annealer) {
    Draft *draft = &annealer->draft;
    int smallest = draft->open_routes.items[0];
    for (int i = 1; i < draft->open_routes.count; i++)
        if (draft->routes[draft->open_routes.items[i]].size < draft->routes[smallest].size)
            smallest = draft->open_routes.items[i];
    String tasks = string_of_tasks(draft->problem,
                                   string_cut(draft, draft_start(draft, smallest),
                                              draft_end(draft, smallest), annealer->strings[0]));
    draft_close_route(draft, smallest);
    for (int i = 0; i < tasks.count; i++)
        draft_leave_out(draft, draft->problem->modes[tasks.modes[i]].task);
    draft_commit(draft);
    annealer_insert_left_out(annealer, NULL);
    annealer_begin(annealer);
}

static void work_attempt(void *context, Worker *worker, int index) {
    enum { LOOKS = 16 };
    const Attempt *attempt = context;
    Annealer *annealer = &worker->annealer;
    Cooling cooling = {attempt->restarts ? RESTART_HOT : GENTLE_HOT, CHILD_COLD};
    if (attempt->restarts)
        prices_reset(&annealer->prices);
    if (attempt->plan)
        annealer_load(annealer, attempt->plan);
    if (annealer->draft.open_routes.count > annealer->draft.most_routes)
        dissolve_smallest_route(annealer);
    annealer->prices.adaptation =
        attempt->restarts || attempt->oscillating != (index % 2) ? GOAL_PRICES : STEADY_PRICES;
    annealer->objective = annealer->problem->objective;
    for (int look = 0;
         look < LOOKS && !score_better(annealer->objective, annealer->score, attempt->to_beat);
         look++)
        worker_anneal(worker, annealer,
                      (Cooling){cooling_at(cooling, (double)look / LOOKS),
                                cooling_at(cooling, (look + 1.0) / LOOKS)},
                      1 + attempt->iterations / LOOKS);
    annealer->prices.adaptation = STEADY_PRICES;
    annealer->objective = OBJECTIVE_COST;
}

/* Makes ever longer attempts, with excess allowed, until one finds such a plan or the run's
 * progress reaches `until`. Fitting a few tasks into a tight fleet is a packing problem, which many
 * fresh starts solve more often than one long search. */
static bool reach_goal(ThreadPool *pool, double until) {
    Run *run = pool->run;
    Attempt attempt = {&run->best, run->score, 20LL * run->problem->task_count + 200};
    attempt.to_beat.cost = INT64_MIN;
    attempt.restarts =
        run->score.missing > 0 && !run->replans && run->problem->task_count <= RESTART_TASKS;
    double growth = attempt.restarts ? RESTART_GROWTH : 2;
    reset_prices(pool);
    while (run_progress(run) < until && !threads_is_done(pool)) {
        attempt.iterations = (int64_t)fmin(growth * (double)attempt.iterations,
                                           threads_budget(pool, until) / pool->size);
        attempt.oscillating = !attempt.oscillating;
        threads_round(pool, work_attempt, &attempt);
        threads_offer_bests(pool);
        if (score_better(run->problem->objective, run->score, attempt.to_beat))
            return true;
        attempt.plan = NULL;
    }
    return false;
}

/* Returns a lower bound on the number of routes, from the mandatory demand and the largest
 * capacity. Sets `fleet_too_small` if that demand is more than all the vehicles can carry. */
static int fewest_routes(const Problem *problem, bool *fleet_too_small) {
    int fewest = 0;
    for (int dimension = 0; dimension < problem->dimensions; dimension++) {
        Load demand = 0;
        Load largest = 1;
        double fleet_capacity = 0;
        for (const Task *task = problem->tasks; task < problem->tasks + problem->task_count;
             task++) {
            demand += task->optional ? 0 : task->demand[dimension];
            fewest = max_int(fewest, !task->optional);
        }
        for (const Fleet *fleet = problem->fleets; fleet < problem->fleets + problem->fleet_count;
             fleet++) {
            Load capacity = problem->facility_count ? BOUNDLESS : fleet->capacity[dimension];
            largest = max_i64(largest, capacity);
            fleet_capacity += (double)capacity * fleet->count;
        }
        fewest = max_int(fewest, (int)((demand + largest - 1) / largest));
        *fleet_too_small |= (double)demand > fleet_capacity;
    }
    return fewest;
}

typedef struct {
    const Plan *plan;
    int64_t iterations;
} Balancing;

/* One cooling in which the routes near the longest pay for their time. As it cools, "near" narrows
 * and the price rises, so the longest comes down and the rest are drawn level with it. */
static void work_balancing(void *context, Worker *worker, int index) {
    (void)index;
    const Balancing *balancing = context;
    Annealer *annealer = &worker->annealer;
    double time_per_cost = 1 / annealer->prices.cost_per_time;
    annealer->objective = OBJECTIVE_LONGEST_ROUTE;
    annealer_load(annealer, balancing->plan);
    int steps = (int)min_i64(BALANCING_STEPS, 1 + balancing->iterations / 32);
    bool going = true;
    for (int step = 0; going && step < steps; step++) {
        double share = (double)step / steps;
        double temperature = cooling_at((Cooling){BALANCING_HOT, COLD}, share);
        Time band =
            (Time)(BALANCING_BAND * temperature * annealer->problem->spacing * time_per_cost);
        annealer->prices.overrun =
            cooling_at((Cooling){FIRST_OVERRUN_PRICE, LAST_OVERRUN_PRICE}, share) *
            annealer->prices.cost_per_time;
        draft_set_target(&annealer->draft,
                         max_i64(draft_score(&annealer->draft).longest - 1 - band, 0));
        going = worker_anneal(worker, annealer, (Cooling){temperature, temperature},
                              1 + balancing->iterations / steps);
    }
    annealer->prices.overrun = 0;
    annealer->objective = OBJECTIVE_COST;
    draft_set_target(&annealer->draft, BOUNDLESS);
}

static void waive_fixed_costs(ThreadPool *pool, bool waived) {
    for (int i = 0; i < pool->size; i++)
        pool->workers[i]->annealer.prices.waives_fixed_costs = waived;
}

static void shorten_longest(ThreadPool *pool) {
    Run *run = pool->run;
    waive_fixed_costs(pool, true);
    double enough =
        fmin(threads_patience(pool), BALANCING_PER_TRIPLE * pow(run->problem->task_count, 3));
    double iterations = fmin(threads_budget(pool, BALANCING_ENDS) / pool->size, enough);
    threads_round(pool, work_balancing, &(Balancing){&run->best, (int64_t)iterations});
    threads_offer_bests(pool);
    threads_renew_patience(pool);
    for (bool going = true; going && run->score.longest > 0;) {
        set_limits(pool, UNLIMITED, run->score.longest - 1);
        going = reach_goal(pool, OBJECTIVE_ENDS);
    }
    waive_fixed_costs(pool, false);
    set_limits(pool, UNLIMITED, run->score.longest);
}

static void reduce_routes(ThreadPool *pool, int fewest) {
    Run *run = pool->run;
    for (bool going = true; going && run->score.routes > (run->score.missing ? 1 : fewest);) {
        set_limits(pool, run->score.routes - 1, BOUNDLESS);
        going = reach_goal(pool, OBJECTIVE_ENDS);
    }
    set_limits(pool, run->score.routes, BOUNDLESS);
}

void pursue_goals(ThreadPool *pool) {
    Run *run = pool->run;
    bool fleet_too_small = false;
    int fewest = fewest_routes(run->problem, &fleet_too_small);
    bool attempted = run->score.missing > 0 || run->problem->objective != OBJECTIVE_COST;
    for (bool going = !fleet_too_small; going && run->score.missing > 0;)
        going = reach_goal(pool, COMPLETION_ENDS);
    /* If tasks are still missing, the fleet is taken to be too small, and the rest of the search
     * allows no excess. */
    pool->prices.strict = run->score.missing > 0;
    for (int i = 0; i < pool->size; i++)
        pool->workers[i]->annealer.prices.strict = pool->prices.strict;
    if (run->score.missing > 0 && run->problem->objective != OBJECTIVE_COST)
        while (run->score.missing > 0 && reach_goal(pool, (COMPLETION_ENDS + BALANCING_ENDS) / 2)) {
        }
    threads_renew_patience(pool);
    if (run->problem->objective == OBJECTIVE_VEHICLES)
        reduce_routes(pool, fewest);
    if (run->problem->objective == OBJECTIVE_LONGEST_ROUTE)
        shorten_longest(pool);
    threads_renew_patience(pool);
    if (attempted)
        reset_prices(pool);
}
