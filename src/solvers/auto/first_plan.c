#include "solvers/auto/first_plan.h"

#include "search/greedy_split.h"
#include "search/repair.h"
#include "solvers/auto/giant_tour.h"

/* A district takes up to NEW_TASKS tasks that are left out, the served tasks among the
 * NEAR_NEW_TASK nearest to each, and IDLE_ROUTES of the least used routes. */
enum { NEW_TASKS = 250, NEAR_NEW_TASK = 6, IDLE_ROUTES = 4 };

static const Plan *insert_in_district(void *context, Worker *worker, Annealer *annealer) {
    (void)context;
    annealer_build(annealer, &worker->run->deadline);
    return &annealer->best;
}

/* Adds the next tasks that are left out, from a place in the order on, and returns the place to
 * continue from. Optional tasks share no district with mandatory ones. */
static int add_new_tasks(District *district, Decomposition *decomposition, const Ranked *order,
                         int first, int neighbours) {
    const Problem *problem = decomposition->problem;
    int place = first;
    for (; place < problem->task_count && district->part.left_out_count < NEW_TASKS &&
           district->area_size < 2 * NEW_TASKS;
         place++) {
        int task = order[place].item;
        if (problem->tasks[task].optional != problem->tasks[order[first].item].optional)
            break;
        if (decomposition->route_of[task] != NONE)
            continue;
        district_add_task(district, decomposition, task);
        for (int i = 0; i < min_int(problem->neighbour_counts[task], neighbours); i++)
            if (decomposition->route_of[problem_neighbours(problem, task)[i]] != NONE)
                district_add_task(district, decomposition, problem_neighbours(problem, task)[i]);
    }
    return place;
}

static bool insert_by_districts(Rounds *rounds, bool joins_routes) {
    Run *run = rounds->pool->run;
    const Problem *problem = run->problem;
    Decomposition *decomposition = &rounds->decomposition;
    Ranked *order = ARENA_NEW(&rounds->arena, Ranked, problem->task_count);
    if (!order)
        return false;
    for (int task = 0; task < problem->task_count; task++)
        order[task] = (Ranked){-task_claim(&problem->tasks[task]), task};
    ranking_sort(order, problem->task_count);
    for (int place = 0; place < problem->task_count && !deadline_cancelled(&run->deadline);) {
        District *district = rounds_assign(rounds);
        place =
            add_new_tasks(district, decomposition, order, place, joins_routes ? NEAR_NEW_TASK : 0);
        if (joins_routes && district->area_size > 0)
            district_add_idle_routes(district, decomposition, IDLE_ROUTES);
        district_cut_out(district, decomposition, false);
        if (!rounds_search(rounds, insert_in_district, NULL))
            return false;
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
    bool made = count != NONE && greedy_split(run, tour, count, FIRST_FILL, &plan) &&
                drop_lone_passes(run, &plan);
    if (made)
        rounds_load(rounds, &plan);
    arena_free(&scratch);
    return made;
}

bool make_first_plan(Rounds *rounds) {
    Run *run = rounds->pool->run;
    if (run->best.route_count == 0 && !split_giant_tour(rounds))
        return false;
    if (!insert_by_districts(rounds, true))
        return false;
    /* The timetable of a folded route is not exact, so a district's result may have been refused.
     * Its tasks then get routes of their own. */
    if (run->problem->has_timetables && !insert_by_districts(rounds, false))
        return false;
    return deadline_cancelled(&run->deadline) || rounds_offer(rounds);
}
