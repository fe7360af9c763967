#include "solvers/auto/first_plan.h"

#include "search/greedy_split.h"
#include "solvers/auto/giant_tour.h"

/* A district takes up to NEW_TASKS tasks that are left out, the served tasks among the
 * NEAR_NEW_TASK nearest to each, and IDLE_ROUTES of the least used routes. */
enum { NEW_TASKS = 250, NEAR_NEW_TASK = 6, IDLE_ROUTES = 4 };

static const Plan *insert_in_district(void *context, Worker *worker, Annealer *annealer) {
    (void)context;

    annealer_build(annealer, &worker->run->deadline);
    return &annealer->best;
}

/* Adds the next tasks that are left out, from `task` on, and returns the task to continue from. */
static int add_new_tasks(District *district, Decomposition *decomposition, int task,
                         bool optional) {
    const Problem *problem = decomposition->problem;
    for (; task < problem->task_count && district->part.left_out_count < NEW_TASKS &&
           district->area_size < 2 * NEW_TASKS;
         task++) {
        if (decomposition->route_of[task] != NONE || problem->tasks[task].optional != optional)
            continue;
        district_add_task(district, decomposition, task);
        for (int i = 0; i < min_int(problem->neighbour_counts[task], NEAR_NEW_TASK); i++)
            if (decomposition->route_of[problem_neighbours(problem, task)[i]] != NONE)
                district_add_task(district, decomposition, problem_neighbours(problem, task)[i]);
    }
    return task;
}

/* Mandatory tasks have the first claim on room. */
static bool insert_by_districts(Rounds *rounds) {
    Run *run = rounds->pool->run;
    Decomposition *decomposition = &rounds->decomposition;
    for (int optional = 0; optional < 2; optional++) {
        for (int task = 0; task < run->problem->task_count;) {
            District *district = rounds_assign(rounds);
            task = add_new_tasks(district, decomposition, task, optional);
            if (district->area_size > 0)
                district_add_idle_routes(district, decomposition, IDLE_ROUTES);
            district_cut_out(district, decomposition, false);
            if (!rounds_search(rounds, insert_in_district, NULL))
                return false;
            if (deadline_cancelled(&run->deadline))
                return true;
        }
    }

    return true;
}

static bool split_giant_tour(Rounds *rounds) {
    Run *run = rounds->pool->run;
    Arena scratch = {0};
    Plan plan;
    int *tour = ARENA_NEW(&scratch, int, run->problem->task_count);
    int count =
        plan_init(&plan, &scratch, run->problem) && tour ? giant_tour_build(rounds, tour) : NONE;
    bool made = count != NONE && greedy_split(run, tour, count, FIRST_FILL, &plan);
    if (made)
        rounds_load(rounds, &plan);
    arena_free(&scratch);
    return made;
}

bool make_first_plan(Rounds *rounds) {
    Run *run = rounds->pool->run;
    if (run->best.route_count == 0 && !split_giant_tour(rounds))
        return false;
    if (!insert_by_districts(rounds))
        return false;
    if (!deadline_cancelled(&run->deadline))
        rounds_offer(rounds);
    return true;
}
