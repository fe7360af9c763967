#include "solvers/auto/evolve.h"

#include <math.h>

#include "solvers/auto/crossover.h"
#include "solvers/auto/recombine.h"

/* The distance between two plans pairs each task with this many of its nearest. */
enum { COMPARED_NEIGHBOURS = 4 };

/* One worker's part in a generation. */
typedef struct {
    Crossover crossover;
    const Individual *receiver, *donor; /* NULL for a founder */
} Offspring;

typedef struct {
    ThreadPool *pool;
    const Problem *problem;
    Individual *members; /* one more than `size`, for the newcomer */
    int count, size;
    Offspring *offspring;
    Plan origin;
    double variety; /* the mean distance between the founders */
    int64_t quota;  /* of iterations for each child of this generation */
} Population;

/* The share of pairs of near tasks that share a route in one plan and not in the other. Unlike
 * pairs of successive tasks, this ignores the many orders of one route that cost the same. */
static double distance(const Problem *problem, const Individual *a, const Individual *b) {
    int differences = 0;
    for (int task = 0; task < problem->task_count; task++) {
        for (int i = 0; i < min_int(problem->neighbour_counts[task], COMPARED_NEIGHBOURS); i++) {
            int other = problem_neighbours(problem, task)[i];
            differences += (a->route_of[task] == a->route_of[other]) !=
                           (b->route_of[task] == b->route_of[other]);
        }
    }
    return (double)differences / (problem->task_count * COMPARED_NEIGHBOURS);
}

static bool is_fitter(const Population *population, int a, int b) {
    return score_better(OBJECTIVE_COST, population->members[a].score, population->members[b].score);
}

static void swap(Population *population, int a, int b) {
    Individual member = population->members[a];
    population->members[a] = population->members[b];
    population->members[b] = member;
}

/* A newcomer competes with its nearest member if that is within `reach`, and else with the worst.
 * The reach shrinks to nothing over the run, so the population converges just as time ends. */
static void admit(Population *population, const Annealer *annealer, double reach) {
    int newcomer = population->count;
    individual_store(&population->members[newcomer], annealer);
    if (population->count < population->size) {
        for (int i = 0; i < newcomer; i++)
            population->variety += distance(population->problem, &population->members[i],
                                            &population->members[newcomer]) *
                                   2 / (population->size * (population->size - 1));
        population->count++;
        return;
    }
    int worst = 0;
    int rival = NONE;
    for (int i = 0; i < newcomer; i++) {
        worst = is_fitter(population, worst, i) ? i : worst;
        if (distance(population->problem, &population->members[i], &population->members[newcomer]) >
            reach)
            continue;
        if (is_fitter(population, i, newcomer))
            return;
        rival = rival == NONE || is_fitter(population, i, rival) ? i : rival;
    }
    rival = rival == NONE ? worst : rival;
    if (!is_fitter(population, rival, newcomer))
        swap(population, rival, newcomer);
}

static int pick_parent(Population *population, int other) {
    Random *random = &population->pool->run->random;
    int choices = population->count - (other != NONE);
    int a = (other + 1 + random_below(random, choices)) % population->count;
    int b = (other + 1 + random_below(random, choices)) % population->count;
    return is_fitter(population, a, b) ? a : b;
}

/* Some coolings begin with oscillating prices, for a random share of their iterations. */
static void anneal_offspring(Worker *worker, Cooling cooling, int64_t iterations) {
    Annealer *annealer = &worker->annealer;
    double shaken = annealer_chance(annealer, OSCILLATING_SHARE)
                        ? random_unit(&annealer->random) * OSCILLATING_MOST
                        : 0;
    int64_t first = (int64_t)(shaken * (double)iterations);
    double middle = cooling_at(cooling, shaken);
    annealer->prices.adaptation = OSCILLATING_PRICES;
    worker_anneal(worker, annealer, (Cooling){cooling.hot, middle}, first);
    annealer->prices.adaptation = STEADY_PRICES;
    annealer->prices.adaptation.feasible_share = OFFSPRING_FEASIBLE_SHARE;
    worker_anneal(worker, annealer, (Cooling){middle, cooling.cold}, iterations - first);
}

static void make_child(void *context, Worker *worker, int index) {
    Population *population = context;
    Offspring *child = &population->offspring[index];
    double warmth = population->pool->is_ruled_by_windows ? WINDOWS_COLD : 1;
    if (child->receiver) {
        crossover(&child->crossover, &worker->annealer, child->receiver, child->donor);
        anneal_offspring(worker, (Cooling){CHILD_HOT, warmth * CHILD_COLD}, population->quota);
    } else {
        annealer_load(&worker->annealer, &population->origin);
        anneal_offspring(worker, (Cooling){FOUNDER_HOT, warmth * FOUNDER_COLD}, population->quota);
    }
}

static bool breed(Population *population, double until) {
    ThreadPool *pool = population->pool;
    Run *run = pool->run;
    double from = run_progress(run);
    double tasks = population->problem->task_count;
    double founding = fmin(threads_budget(pool, until) * FOUNDING_SHARE / population->size,
                           fmax(FOUNDER_PER_PAIR * tasks * tasks, SHORTEST_FOUNDER));
    while (run_progress(run) < until && !threads_is_done(pool)) {
        bool founded = population->count == population->size;
        population->quota =
            1 + (int64_t)(founded ? CHILD_PER_TASK * fmin(tasks, CHILD_TASKS) : founding);
        for (int i = 0; founded && i < pool->size; i++) {
            int receiver = pick_parent(population, NONE);
            population->offspring[i].receiver = &population->members[receiver];
            population->offspring[i].donor =
                &population->members[pick_parent(population, receiver)];
        }
        threads_round(pool, make_child, population);
        double left = fmax(1 - (run_progress(run) - from) / (until - from), 0);
        for (int i = 0; i < pool->size; i++) {
            const Annealer *annealer = &pool->workers[i]->annealer;
            if (annealer->score.missing == NO_SCORE.missing)
                continue;
            run_offer(run, &annealer->best);
            admit(population, annealer, REACH * population->variety * left);
        }
        int64_t improvements = run->improvements;
        if (!recombine_if_due(pool, 1 - left))
            return false;
        if (founded && (run_takes_immigrant(run) || run->improvements > improvements)) {
            annealer_load(&pool->workers[0]->annealer, &run->best);
            annealer_save(&pool->workers[0]->annealer);
            admit(population, &pool->workers[0]->annealer, REACH * population->variety * left);
        }
    }
    return true;
}

bool evolve(ThreadPool *pool, int population_size, double until) {
    const Problem *problem = pool->run->problem;
    Arena scratch = {0};
    Population population = {pool, problem, ARENA_NEW(&scratch, Individual, population_size + 1),
                             .size = population_size,
                             .offspring = ARENA_NEW(&scratch, Offspring, pool->size)};
    for (int i = 0; !scratch.failed && i <= population_size; i++)
        individual_init(&population.members[i], &scratch, problem);
    for (int i = 0; !scratch.failed && i < pool->size; i++)
        crossover_init(&population.offspring[i].crossover, &scratch, problem);
    bool ready = plan_init(&population.origin, &scratch, problem) && !scratch.failed;
    if (ready) {
        plan_copy(&population.origin, &pool->run->best);
        ready = breed(&population, until);
    }
    arena_free(&scratch);
    return ready;
}
