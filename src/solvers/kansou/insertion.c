/* InitH, the constructive heuristic of Kansou and Yassine 2009. */
#include "solvers/kansou/tours.h"
#include "solvers/registry.h"

static bool solve_insertion(Run *run) {
    Tours tours;
    Plan plan;
    if (!tours_init(&tours, run) || !plan_init(&plan, &run->arena, run->problem))
        return false;
    if (tours_construct(&tours, &plan))
        run_offer(run, &plan);
    return true;
}

const Solver INSERTION_SOLVER = {
    .name = "insertion",
    .summary = "Best insertion at the nearest depot, then a split (Kansou and Yassine 2009).",
    .rules = KANSOU_RULES,
    .solve = solve_insertion,
};
