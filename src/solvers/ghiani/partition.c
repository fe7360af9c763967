#include "solvers/ghiani/partition.h"

#include "solvers/ghiani/postman.h"
#include "solvers/registry.h"

bool partition_construct(Splitter *splitter, Plan *plan) {
    Run *run = splitter->run;
    int *tour = ARENA_NEW(&run->arena, int, run->problem->task_count);
    return tour && postman_tour(run, tour) &&
           split_with_facilities(splitter, tour, run->problem->task_count, plan);
}

static bool solve_partition(Run *run) {
    Splitter splitter;
    Plan plan;
    if (splitter_init(&splitter, run) && plan_init(&plan, &run->arena, run->problem) &&
        partition_construct(&splitter, &plan))
        run_offer(run, &plan);
    return !run->arena.failed;
}

const Solver PARTITION_SOLVER = {
    .name = "partition",
    .summary = "The best partition of a rural postman tour, with facilities (Ghiani et al. 2004).",
    .rules = GHIANI_RULES,
    .solve = solve_partition,
};
