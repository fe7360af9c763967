#include "solvers/auto/disturbed.h"

#include "solvers/auto/tuning.h"

bool disturbed_init(Disturbed *disturbed, Arena *arena, const Decomposition *decomposition) {
    const Problem *problem = decomposition->problem;
    const Instance *instance = problem->instance;
    *disturbed = (Disturbed){ARENA_NEW(arena, int, problem->task_count)};
    bool *is_at_closure = ARENA_NEW(arena, bool, instance->node_count);
    if (arena->failed)
        return false;
    for (const Link *link = instance->links; link < instance->links + instance->link_count; link++)
        if (link->closed)
            is_at_closure[link->from] = is_at_closure[link->to] = true;
    for (int task = 0; task < problem->task_count; task++) {
        const int *ends = problem->tasks[task].nodes;
        if (decomposition->route_of[task] == NONE || is_at_closure[ends[0]] ||
            is_at_closure[ends[1]])
            disturbed->tasks[disturbed->count++] = task;
    }
    if (disturbed->count > MOST_DISTURBED_SHARE * problem->task_count)
        disturbed->count = 0;
    return true;
}

bool disturbed_fill(Disturbed *disturbed, District *district, Decomposition *decomposition,
                    int most_tasks) {
    const Problem *problem = decomposition->problem;
    if (disturbed->next >= DISTURBED_PASSES * disturbed->count)
        return false;
    for (int i = 0; i < disturbed->count && district->area_size < most_tasks; i++) {
        int task = disturbed->tasks[disturbed->next++ % disturbed->count];
        district_add_task(district, decomposition, task);
        for (int near = 0; near < min_int(problem->neighbour_counts[task], DISTURBED_NEIGHBOURS);
             near++)
            district_add_task(district, decomposition, problem_neighbours(problem, task)[near]);
    }
    return true;
}
