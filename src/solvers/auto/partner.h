#pragma once

#include "solvers/auto/annealer.h"

/* One of the tasks nearest to a served one, at random, for a move to join the two. NONE if the draw
 * falls on none that is served. A task that is bound to its days gets a partner on its own day. */
static inline int draw_partner(Annealer *annealer, int task) {
    const Problem *problem = annealer->problem;
    const Draft *draft = &annealer->draft;
    const int *neighbours = problem_neighbours(problem, task);
    int count = problem->neighbour_counts[task];
    if (count == 0)
        return NONE;
    int rank = random_below(&annealer->random, min_int(count, PARTNERS));
    if (!task_is_bound_to_days(&problem->tasks[task]))
        return draft_has(draft, neighbours[rank]) ? neighbours[rank] : NONE;
    for (int i = 0; i < count; i++)
        if (draft->task_days[neighbours[i]] == draft->task_days[task] && rank-- == 0)
            return neighbours[i];
    return NONE;
}
