#include "solvers/auto/districts.h"

#include <math.h>

#include "solvers/auto/disturbed.h"
#include "solvers/auto/first_plan.h"
#include "solvers/auto/guidance.h"
#include "solvers/auto/recombine.h"

typedef struct {
    Rounds rounds;
    Run *run;
    Disturbed disturbed; /* empty unless the run re-plans */
    bool gently;
    bool has_short_routes;
    double shortness; /* how many times too short the cooling is; see SHORT_COOLING */
    double from;      /* the run's progress when the cooling began */
    double share;     /* of the cooling that is done */
    Cooling cooling;  /* of this round */
    int64_t quota;    /* of iterations for each district */
    bool last;        /* one of the last rounds, which keep their best plans */
    int64_t offered;  /* the run's iterations when it was last offered the plan */
} Cooler;

double hot_for(double iterations_per_task, bool gently) {
    double hot = HOT * fmin(pow(iterations_per_task / HOT_FROM, HOT_GROWTH), 1);
    return gently ? GENTLE_HOT : fmax(hot, COLD);
}

/* A district must end feasible, so an infeasible one is annealed a little longer at rising
 * prices. */
static void repair_district(const Cooler *cooler, Worker *worker, Annealer *annealer) {
    enum { STEPS = 12 };
    Prices prices = annealer->prices;
    Cooling steady = {cooler->cooling.cold, cooler->cooling.cold};
    bool going = true;
    for (int i = 0; going && i < STEPS && !draft_is_feasible(&annealer->draft); i++) {
        prices_raise(&annealer->prices, REPAIR_RAISE);
        going = worker_anneal(worker, annealer, steady, 1 + cooler->quota / 6 / STEPS);
    }
    annealer->prices = prices;
}

/* Returns the district's last feasible routes or, at the end of the cooling, its best. */
static const Plan *anneal_district(void *context, Worker *worker, Annealer *annealer) {
    const Cooler *cooler = context;
    annealer->keeps_latest = !cooler->last;
    annealer->prices.adaptation.step = sqrt(cooler->shortness) * PRICE_STEP;
    if (cooler->rounds.pool->is_ruled_by_windows)
        annealer->prices.adaptation.feasible_share = WINDOWS_FEASIBLE_SHARE;
    else if (cooler->has_short_routes)
        annealer->prices.adaptation.feasible_share = SHORT_ROUTES_FEASIBLE_SHARE;
    if (worker_anneal(worker, annealer, cooler->cooling, cooler->quota))
        repair_district(cooler, worker, annealer);
    return &annealer->best;
}

/* Under the option balance, some districts are centred on an uneven route. While the longest route
 * is being shortened, some are centred on that. They also get the least used route, which can take
 * over some of its work. */
static int choose_centre(Cooler *cooler, District *district) {
    Decomposition *decomposition = &cooler->rounds.decomposition;
    const Problem *problem = cooler->run->problem;
    Random *random = &cooler->run->random;
    int centre = problem->balance > 0 && random_unit(random) < UNEVEN_DISTRICT_SHARE
                     ? district_centre_of_uneven(decomposition, random)
                     : NONE;
    if (centre != NONE)
        return centre;
    bool shortens = problem->objective == OBJECTIVE_LONGEST_ROUTE && cooler->share < GOALS_END;
    if (!shortens || random_unit(random) > GOAL_DISTRICT_SHARE)
        return district_choose_centre(decomposition, random);
    centre = district_centre_of_longest(decomposition, random);
    if (centre != NONE)
        district_add_task(district, decomposition, centre);
    district_add_idle_routes(district, decomposition, 1);
    return centre;
}

/* A problem that is small enough to search whole is split only as far as the threads need. */
static int district_size(const Cooler *cooler) {
    const ThreadPool *pool = cooler->rounds.pool;
    int share = (cooler->run->problem->task_count + pool->size - 1) / pool->size;
    int most = cooler->has_short_routes ? SHORT_ROUTES_DISTRICT_TASKS : DISTRICT_TASKS;
    return pool->searches_whole ? share : min_int(share, most);
}

static void choose_area(Cooler *cooler, District *district) {
    Decomposition *decomposition = &cooler->rounds.decomposition;
    int threads = cooler->rounds.pool->size;
    int most_routes = max_int((decomposition->plan.route_count + threads - 1) / threads, 2);
    if (cooler->share < DISTURBED_SHARE &&
        disturbed_fill(&cooler->disturbed, district, decomposition, district_size(cooler)))
        return;
    int centre = choose_centre(cooler, district);
    if (centre != NONE)
        district_grow(district, decomposition, centre, district_size(cooler), most_routes);
}

static void assign_districts(Cooler *cooler) {
    Rounds *rounds = &cooler->rounds;
    Decomposition *decomposition = &rounds->decomposition;
    for (District *district; (district = rounds_assign(rounds));) {
        choose_area(cooler, district);

        if (cooler->run->problem->balance > 0)
            district_add_short_routes(district, decomposition, &cooler->run->random);
        if (district->part.left_out_count > 0)
            district_add_idle_routes(district, decomposition, 2);
        district_cut_out(district, decomposition,
                         !rounds->pool->searches_whole && cooler->share < COARSE_SHARE);
    }
}

/* A district needs enough iterations to be worth its table, and the cooling needs to pass over the
 * map several times. Both grow with the iterations that the whole cooling has for a task. */
static double round_per_task(const Cooler *cooler, double cooling_per_task) {
    double growth = ROUND_GROWTH * (cooler->has_short_routes ? SHORT_ROUTES_ROUND : 1);
    return fmax(fmin(growth * sqrt(cooling_per_task), cooling_per_task / LEAST_PASSES),
                LEAST_ROUND);
}

static Cooling whole_cooling(const Cooler *cooler, double per_task) {
    Cooling whole = {hot_for(per_task, cooler->gently), COLD};
    if (cooler->has_short_routes)
        whole = (Cooling){fmax(SHORT_ROUTES_HOT * whole.hot, COLD), SHORT_ROUTES_COLD * COLD};
    if (cooler->rounds.pool->is_ruled_by_windows)
        whole.cold = fmin(WINDOWS_COLD * whole.cold, whole.hot);
    double heat = cooler->gently ? 1 : sqrt(cooler->shortness);
    return (Cooling){heat * whole.hot, heat * whole.cold};
}

static void pace_round(Cooler *cooler) {
    ThreadPool *pool = cooler->rounds.pool;
    double tasks = cooler->run->problem->task_count;
    double share = cooler->share = (run_progress(cooler->run) - cooler->from) / (1 - cooler->from);
    double left = fmax(threads_budget(pool, 1) / pool->size, 1);
    double per_task = left * pool->size / fmax(1 - share, 1e-3) / tasks;
    double quota = district_size(cooler) * round_per_task(cooler, per_task);
    Cooling whole = whole_cooling(cooler, per_task);
    bool is_counted = cooler->run->options->max_iterations != INT64_MAX;
    cooler->quota = 1 + (int64_t)(is_counted ? fmin(quota, left) : quota);
    cooler->cooling =
        (Cooling){cooling_at(whole, share), cooling_at(whole, share + (1 - share) * quota / left)};
    cooler->last = left < 3 * quota;
}

static void price_short_cooling(Cooler *cooler) {
    const ThreadPool *pool = cooler->rounds.pool;
    double iterations = fmax(threads_budget(pool, 1) / pool->size, SHORTEST_COOLING);
    cooler->shortness = pool->searches_whole ? fmax(SHORT_COOLING / iterations, 1) : 1;
    for (int i = 0; cooler->shortness > 1 && i < pool->size; i++)
        prices_raise(&cooler->rounds.assignments[i].prices, cooler->shortness);
}

static bool cool(Cooler *cooler) {
    Run *run = cooler->run;
    Rounds *rounds = &cooler->rounds;

    cooler->from = run_progress(run);
    int64_t routes = rounds->decomposition.plan.route_count;
    cooler->has_short_routes =
        routes >= SHORT_ROUTES_LEAST && run->problem->task_count <= SHORT_ROUTE_TASKS * routes;
    price_short_cooling(cooler);
    while (!threads_is_done(rounds->pool)) {
        int64_t improvements = run->improvements;
        if (!recombine_if_due(rounds->pool, cooler->share))
            return false;
        if (run_takes_immigrant(run) || run->improvements > improvements)
            rounds_load(rounds, &run->best);
        pace_round(cooler);
        if (cooler->share >= GOALS_END && rounds->surplus_routes > 0 &&
            !rounds_drop_surplus(rounds))
            return false;
        assign_districts(cooler);
        guide_districts(rounds, cooler->share, cooler->cooling.hot);
        if (!rounds_search(rounds, anneal_district, cooler))
            return false;
        if (cooler->last || run->iterations - cooler->offered > run->problem->task_count) {
            if (!rounds_offer(rounds))
                return false;
            cooler->offered = run->iterations;
        }
    }
    return rounds_offer(rounds);
}

static bool prepare(Cooler *cooler) {
    Rounds *rounds = &cooler->rounds;
    return (!cooler->run->replans ||
            disturbed_init(&cooler->disturbed, &rounds->arena, &rounds->decomposition)) &&
           make_first_plan(rounds);
}

bool districts_cool(ThreadPool *pool, bool gently) {
    Cooler cooler = {.run = pool->run, .gently = gently};
    bool done = rounds_init(&cooler.rounds, pool) && (pool->searches_whole || prepare(&cooler)) &&
                (pool->run->improvements == 0 || cool(&cooler));
    rounds_free(&cooler.rounds);
    return done;
}
