#include "solvers/kansou/colony.h"

#include <math.h>

#include "search/moves.h"
#include "solvers/kansou/tours.h"
#include "solvers/registry.h"

enum { MAX_ITER, ANTS, ELITE, ALPHA, BETA, RHO, GREEDINESS, PATIENCE, PARAM_COUNT };

#define ALL_MOVES (MOVE_FLIP | MOVE_TASK | MOVE_PAIR | MOVE_REVERSE | MOVE_TAILS)

/* Visibility divides by the cost of a step, so a step that costs nothing counts as this share of
 * Problem.spacing. */
#define FREE_STEP 0.25

typedef struct Colony {
    Run *run;
    Tours tours;
    Improver improver;
    Trails trails; /* between modes */
    Plan plan;
    int *sequences; /* of modes, a row an ant */
    Ranked *ants;
    int *starts; /* tasks in a random order */
    int *open;   /* the modes that the ant at hand may still take */
    double *attractiveness;
    /* Turns a sequence into `plan`; false if the run is cut short. */
    bool (*build)(struct Colony *colony, const int *sequence);
} Colony;

void update_trails(Trails *trails, double rho, Ranked *ants, int ant_count, int elite,
                   const int *sequences, int length) {
    trails_evaporate(trails, rho);
    ranking_sort(ants, ant_count);
    for (int rank = 0; rank < min_int(elite, ant_count); rank++) {
        const int *sequence = &sequences[(size_t)ants[rank].item * (size_t)length];
        for (int i = 1; i < length; i++)
            trails_deposit(trails, sequence[i - 1], sequence[i], 1 / ants[rank].key);
    }
}

/* Equation 2. */
static int choose_step(Colony *colony, int from, int count) {
    Run *run = colony->run;
    const Mode *modes = run->problem->modes;
    int best = 0;
    for (int i = 0; i < count; i++) {
        Cost cost = oracle_cost(&run->oracle, modes[from].exit, modes[colony->open[i]].entry);
        colony->attractiveness[i] = trail_appeal(trails_at(&colony->trails, from, colony->open[i]),
                                                 (double)cost, FREE_STEP * run->problem->spacing,
                                                 run_param(run, ALPHA), run_param(run, BETA));
        best = colony->attractiveness[i] > colony->attractiveness[best] ? i : best;
    }
    bool greedy = random_unit(&run->random) < run_param(run, GREEDINESS);
    return colony
        ->open[greedy ? best : random_weighted(&run->random, colony->attractiveness, count)];
}

static bool walk(Colony *colony, int start, int *sequence) {
    Run *run = colony->run;
    const Problem *problem = run->problem;
    int count = 0;
    for (int mode = 0; mode < problem->mode_count; mode++)
        if (problem_is_task(problem, mode))
            colony->open[count++] = mode;
    sequence[0] = problem->tasks[start].first_mode +
                  random_below(&run->random, problem->tasks[start].mode_count);
    for (int step = 1; step < problem->task_count; step++) {
        int kept = 0;
        for (int i = 0; i < count; i++)
            if (problem->modes[colony->open[i]].task != problem->modes[sequence[step - 1]].task)
                colony->open[kept++] = colony->open[i];
        count = kept;
        if (count > 200 && run_is_cut_short(run))
            return false;
        sequence[step] = choose_step(colony, sequence[step - 1], count);
    }
    return true;
}

static void improve(Colony *colony) {
    improver_load(&colony->improver, &colony->plan);
    improver_descend(&colony->improver, ALL_MOVES);
    draft_export(&colony->improver.draft, &colony->plan);
}

/* AC1. The local search works on trips, so the tours are split before it as well as after. */
static bool build_by_insertion(Colony *colony, const int *sequence) {
    Run *run = colony->run;
    tours_clear(&colony->tours);
    for (int i = 0; i < run->problem->task_count; i++) {
        if (i > 200 && run_is_cut_short(run))
            return false;
        tours_insert(&colony->tours, run->problem->modes[sequence[i]].task);
    }
    if (!tours_split(&colony->tours, &colony->plan))
        return false;
    improve(colony);
    if (run_is_cut_short(run))
        return true;
    tours_from_plan(&colony->tours, &colony->plan);
    return tours_split(&colony->tours, &colony->plan);
}

/* AC2. */
static bool build_by_splitting(Colony *colony, const int *sequence) {
    plan_clear(&colony->plan);
    if (!split_tour(&colony->tours.splitter, sequence, colony->run->problem->task_count, NONE,
                    &colony->plan))
        return false;
    improve(colony);
    return true;
}

/* Offers the plan, and returns its cost in the user's numbers, kept above 0 for division. */
static double offer(Colony *colony) {
    run_offer(colony->run, &colony->plan);
    return fmax(run_user_cost(colony->run, run_judge(colony->run, &colony->plan).cost), 1e-9);
}

static bool iterate(Colony *colony) {
    Run *run = colony->run;
    int tasks = run->problem->task_count;
    int ants = (int)run_param(run, ANTS);
    random_shuffle(&run->random, colony->starts, tasks);
    for (int ant = 0; ant < ants; ant++) {
        int *sequence = &colony->sequences[(size_t)ant * (size_t)tasks];
        if (run_is_cut_short(run) || !walk(colony, colony->starts[ant % tasks], sequence) ||
            !colony->build(colony, sequence))
            return false;
        colony->ants[ant] = (Ranked){offer(colony), ant};
    }
    update_trails(&colony->trails, run_param(run, RHO), colony->ants, ants,
                  (int)run_param(run, ELITE), colony->sequences, tasks);
    return true;
}

static bool run_colony(Run *run, bool (*build)(Colony *, const int *), double patience) {
    Arena *arena = &run->arena;
    const Problem *problem = run->problem;
    size_t ants = (size_t)run_param(run, ANTS);
    Colony colony = {run,
                     .sequences = ARENA_NEW(arena, int, ants *(size_t)problem->task_count),
                     .ants = ARENA_NEW(arena, Ranked, ants),
                     .starts = ARENA_NEW(arena, int, problem->task_count),
                     .open = ARENA_NEW(arena, int, problem->mode_count),
                     .attractiveness = ARENA_NEW(arena, double, problem->mode_count),
                     .build = build};
    if (!tours_init(&colony.tours, run) || !improver_init(&colony.improver, run) ||
        !plan_init(&colony.plan, arena, problem) ||
        !trails_init(&colony.trails, arena, problem->mode_count, problem->mode_count))
        return false;
    if (!tours_construct(&colony.tours, &colony.plan))
        return true;
    trails_reset(&colony.trails, 1 / offer(&colony));
    for (int task = 0; task < problem->task_count; task++)
        colony.starts[task] = task;
    for (int idle = 0; (double)run->iterations < run_param(run, MAX_ITER) && idle < patience &&
                       !run_is_over(run);) {
        int64_t improvements = run->improvements;
        run->iterations += iterate(&colony);
        idle = run->improvements > improvements ? 0 : idle + 1;
    }
    return true;
}

static bool solve_haco(Run *run) {
    return run_colony(run, build_by_insertion, INFINITY);
}

static bool solve_dacos(Run *run) {
    return run_colony(run, build_by_splitting, run_param(run, PATIENCE));
}

#define COLONY_PARAMS(iterations, ants, elite, rho) \
    [MAX_ITER] = {"max_iter", PARAM_INTEGER, iterations, 0, 1e9, "Iterations of the colony."}, \
    [ANTS] = {"n_f", PARAM_INTEGER, ants, 1, 1000, "Ants."}, \
    [ELITE] = {"f_e", PARAM_INTEGER, elite, 1, 1000, "The best ants, which lay pheromone."}, \
    [ALPHA] = {"alpha", PARAM_REAL, 1, 0, 10, "The weight of pheromone."}, \
    [BETA] = {"beta", PARAM_REAL, 1, 0, 10, "The weight of visibility."}, \
    [RHO] = {"rho", PARAM_REAL, rho, 0.001, 1, "The share of pheromone that is kept."}, \
    [GREEDINESS] = {"pr", PARAM_REAL, 0.5, 0, 1, "The chance of taking the most appealing task."}

static const Param HACO_PARAMS[PATIENCE] = {COLONY_PARAMS(150, 10, 5, 0.9)};
static const Param DACOS_PARAMS[PARAM_COUNT] = {
    COLONY_PARAMS(200, 15, 10, 0.8),
    [PATIENCE] = {"patience", PARAM_INTEGER, 100, 1, 1e9,
                  "Iterations without a gain before it stops."},
};

const Solver HACO_SOLVER = {
    "haco",       "Ants choose the order of insertion (AC1 of Kansou and Yassine 2009).",
    KANSOU_RULES, HACO_PARAMS,
    PATIENCE,     solve_haco,
};

const Solver DACOS_SOLVER = {
    "dacos",
    "Ants build a giant tour, which is split among the depots (AC2 of Kansou and Yassine 2009).",
    KANSOU_RULES,
    DACOS_PARAMS,
    PARAM_COUNT,
    solve_dacos,
};
