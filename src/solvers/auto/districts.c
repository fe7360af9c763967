#include "solvers/auto/districts.h"

#include <math.h>
#include <string.h>

/* The nearest tasks that make two routes neighbours. */
enum { VOTING_NEIGHBOURS = 6, FEWEST_ROUNDS = 100 };

typedef struct {
    ThreadPool *pool;
    const Problem *problem;
    Plan plan;     /* always feasible */
    Plan *results; /* by worker: the routes of its districts after the round */
    Score *scores; /* by worker, when each has the whole plan */
    int count;
    int *route_of;    /* by task; NONE if left out */
    int *district_of; /* by route */
    int *votes;       /* by route, for joining the district that is growing */
    int *homes;       /* by task left out: its district */
    int *left_out;
    int left_out_count;
    int *spare_vehicles;
    Loads *depot_rooms;
    int most_routes; /* in all districts together */
    Cooling cooling; /* of this round */
    int64_t quota;   /* of iterations for each district */
    bool last;
} Districts;

static void take_stock(Districts *districts) {
    const Problem *problem = districts->problem;
    const Plan *plan = &districts->plan;
    plan_locate_tasks(plan, problem, districts->route_of);
    for (int fleet = 0; fleet < problem->fleet_count; fleet++)
        districts->spare_vehicles[fleet] = problem->fleets[fleet].count;
    for (int route = 0; route < plan->route_count; route++) {
        districts->spare_vehicles[plan->routes[route].fleet]--;
        districts->district_of[route] = NONE;
    }
    memcpy(districts->depot_rooms, problem->depot_capacities,
           (size_t)problem->depot_count * sizeof(Loads));
    for (int task = 0; problem->has_depot_capacities && task < problem->task_count; task++) {
        if (districts->route_of[task] == NONE)
            continue;
        int depot = problem->fleets[plan->routes[districts->route_of[task]].fleet].depot;
        for (int dimension = 0; dimension < problem->dimensions; dimension++)
            districts->depot_rooms[depot].of[dimension] -= problem->tasks[task].demand[dimension];
    }
}

static void vote(Districts *districts, int route) {
    const Problem *problem = districts->problem;
    for (int i = 0; i < districts->plan.routes[route].count; i++) {
        int task = problem->modes[plan_visits(&districts->plan, route)[i]].task;
        int voters = task == NONE ? 0 : min_int(problem->neighbour_counts[task], VOTING_NEIGHBOURS);
        for (int near = 0; near < voters; near++) {
            int other = districts->route_of[problem_neighbours(problem, task)[near]];
            if (other != NONE)
                districts->votes[other]++;
        }
    }
}

/* The free route with the most votes, give or take; without votes, any. */
static int elect(Districts *districts) {
    int winner = NONE;
    double most = -1;
    for (int route = 0; route < districts->plan.route_count; route++) {
        if (districts->district_of[route] != NONE)
            continue;
        double weight = (districts->votes[route] + 0.1) *
                        (VOTE_FLOOR + random_unit(&districts->pool->run->random));
        if (weight > most) {
            most = weight;
            winner = route;
        }
    }
    return winner;
}

static void group_routes(Districts *districts) {
    const Plan *plan = &districts->plan;
    int64_t grouped = 0;
    int district = NONE;
    for (int placed = 0; placed < plan->route_count; placed++) {
        if (grouped * districts->count >= (int64_t)(district + 1) * plan->visit_count) {
            district++;
            memset(districts->votes, 0, (size_t)plan->route_count * sizeof *districts->votes);
        }
        int route = elect(districts);
        districts->district_of[route] = district;
        grouped += plan->routes[route].count;
        vote(districts, route);
    }
}

/* A task that is left out joins the district of its nearest task that is not. */
static void house_left_out(Districts *districts) {
    const Problem *problem = districts->problem;
    districts->left_out_count = 0;
    for (int task = 0; task < problem->task_count; task++) {
        if (districts->route_of[task] != NONE)
            continue;
        int route = NONE;
        for (int i = 0; route == NONE && i < problem->neighbour_counts[task]; i++)
            route = districts->route_of[problem_neighbours(problem, task)[i]];
        districts->homes[task] =
            route != NONE ? districts->district_of[route]
                          : (int)((int64_t)task * districts->count / problem->task_count);
        districts->left_out[districts->left_out_count++] = task;
    }
}

static int count_districts(const Districts *districts) {
    int threads = districts->pool->size;
    int routes = districts->plan.route_count;
    int count =
        min_int((int)(districts->plan.visit_count / DISTRICT_TASKS), routes / DISTRICT_ROUTES);
    if (count >= threads)
        return count - count % threads;
    return max_int(min_int(threads, routes / FEWEST_ROUTES), 1);
}

/* A district's part of what is spare; the first gets what does not divide. */
static int64_t portion(const Districts *districts, int district, int64_t spare) {
    return spare / districts->count + (district < spare % districts->count);
}

static void load_district(const Districts *districts, Worker *worker, int district) {
    const Problem *problem = districts->problem;
    const Plan *plan = &districts->plan;
    Draft *draft = &worker->annealer.draft;
    plan_clear(&worker->plan);
    for (int route = 0; route < plan->route_count; route++)
        if (districts->district_of[route] == district)
            plan_add_route(&worker->plan, plan->routes[route].fleet, plan_visits(plan, route),
                           plan->routes[route].count);
    draft_clear(draft);
    draft_load(draft, &worker->plan);
    for (int i = 0; i < districts->left_out_count; i++)
        if (districts->homes[districts->left_out[i]] == district)
            draft_leave_out(draft, districts->left_out[i]);
    for (int fleet = 0; fleet < problem->fleet_count; fleet++)
        draft->spare_vehicles[fleet] =
            (int)portion(districts, district, districts->spare_vehicles[fleet]);
    for (int depot = 0; depot < problem->depot_count; depot++)
        for (int dimension = 0; dimension < problem->dimensions; dimension++)
            draft->depot_rooms[depot].of[dimension] =
                portion(districts, district, districts->depot_rooms[depot].of[dimension]);
    draft->most_routes =
        worker->plan.route_count +
        (int)portion(districts, district, districts->most_routes - plan->route_count);
    annealer_begin(&worker->annealer);
}

/* Returns the district's routes afterwards: the last feasible ones, as near as can be had. */
static const Plan *anneal_district(const Districts *districts, Worker *worker) {
    enum { CHANCES = 16 };
    Annealer *annealer = &worker->annealer;
    Cooling steady = {districts->cooling.cold, districts->cooling.cold};
    int64_t chance = max_i64(districts->quota / 8 / CHANCES, 1);
    bool going = worker_anneal(worker, districts->cooling, districts->quota - districts->quota / 8);
    for (int i = 0; going && i < CHANCES && !draft_is_feasible(&annealer->draft); i++)
        going = worker_anneal(worker, steady, chance);
    if (districts->last || !going || !draft_is_feasible(&annealer->draft))
        return &annealer->best;
    draft_export(&annealer->draft, &worker->plan);
    return &worker->plan;
}

/* With one district, every worker tries its luck with all of it. */
static void work_districts(void *context, Worker *worker, int index) {
    Districts *districts = context;
    Plan *result = &districts->results[index];
    plan_clear(result);
    for (int district = districts->count > 1 ? index : 0; district < districts->count;
         district += districts->pool->size) {
        load_district(districts, worker, district);
        plan_append(result, anneal_district(districts, worker));
    }
    districts->scores[index] = worker->annealer.score;
}

static void gather(Districts *districts) {
    ThreadPool *pool = districts->pool;
    plan_clear(&districts->plan);
    int luckiest = 0;
    for (int i = 0; i < pool->size; i++) {
        if (districts->count > 1)
            plan_append(&districts->plan, &districts->results[i]);
        else if (score_better(OBJECTIVE_COST, districts->scores[i], districts->scores[luckiest]))
            luckiest = i;
    }
    if (districts->count == 1) {
        plan_append(&districts->plan, &districts->results[luckiest]);
        run_offer(pool->run, &pool->workers[luckiest]->annealer.best);
    }
    run_offer(pool->run, &districts->plan);
}

static void cool(Districts *districts, Cooling cooling, double until) {
    ThreadPool *pool = districts->pool;
    double from = run_progress(pool->run);
    double whole = threads_budget(pool, until);
    double tasks = districts->problem->task_count;
    while (run_progress(pool->run) < until && !threads_is_done(pool)) {
        if (run_takes_immigrant(pool->run))
            plan_copy(&districts->plan, &pool->run->best);
        districts->count = count_districts(districts);
        take_stock(districts);
        group_routes(districts);
        house_left_out(districts);
        double left = threads_budget(pool, until);
        double round = fmin(fmax(fmin(ROUND_PER_TASK * tasks, whole / FEWEST_ROUNDS), tasks), left);
        double share = (run_progress(pool->run) - from) / (until - from);
        districts->cooling =
            (Cooling){cooling_at(cooling, share),
                      cooling_at(cooling, share + (1 - share) * round / fmax(left, 1))};
        districts->quota = 1 + (int64_t)(round / max_int(districts->count, pool->size));
        districts->last = left < 3 * round;
        threads_round(pool, work_districts, districts);
        gather(districts);
    }
}

bool districts_cool(ThreadPool *pool, Cooling cooling, double until) {
    const Problem *problem = pool->run->problem;
    Arena scratch = {0};
    Districts districts = {
        .pool = pool,
        .problem = problem,
        .most_routes = pool->workers[0]->annealer.draft.most_routes,
        .results = ARENA_NEW(&scratch, Plan, pool->size),
        .scores = ARENA_NEW(&scratch, Score, pool->size),
        .route_of = ARENA_NEW(&scratch, int, problem->task_count),
        .district_of = ARENA_NEW(&scratch, int, problem->task_count),
        .votes = ARENA_NEW(&scratch, int, problem->task_count),
        .homes = ARENA_NEW(&scratch, int, problem->task_count),
        .left_out = ARENA_NEW(&scratch, int, problem->task_count),
        .spare_vehicles = ARENA_NEW(&scratch, int, problem->fleet_count),
        .depot_rooms = ARENA_NEW(&scratch, Loads, problem->depot_count),
    };
    plan_init(&districts.plan, &scratch, problem);
    for (int i = 0; districts.results && i < pool->size; i++)
        plan_init(&districts.results[i], &scratch, problem);
    bool ready = !scratch.failed;
    if (ready) {
        plan_copy(&districts.plan, &pool->run->best);
        cool(&districts, cooling, until);
    }
    for (int i = 0; i < pool->size; i++)
        pool->workers[i]->annealer.draft.most_routes = districts.most_routes;
    arena_free(&scratch);
    return ready;
}
