#include "solvers/auto/optional.h"

#include <math.h>

#include "search/strings.h"
#include "solvers/auto/insert.h"

static void recall(Annealer *annealer, int task, int *cluster, int *count) {
    const Task *details = &annealer->problem->tasks[task];
    for (int pass = task - details->pass;
         details->optional && pass < task - details->pass + details->passes; pass++) {
        if (subset_has(&annealer->draft.left_out, pass)) {
            draft_recall(&annealer->draft, pass);
            cluster[(*count)++] = pass;
        }
    }
}

/* The cluster grows outwards from the seed, so each task finds a neighbour in a route. */
static void serve_cluster(Annealer *annealer, int seed, int most) {
    const Problem *problem = annealer->problem;
    int *cluster = annealer->strings[0];
    int count = 0;
    recall(annealer, seed, cluster, &count);
    for (int i = 0; i < count; i++) {
        const int *neighbours = problem_neighbours(problem, cluster[i]);
        insert_task(annealer, cluster[i], INSERT_REGARDLESS);
        for (int near = 0;
             near < min_int(problem->neighbour_counts[cluster[i]], PARTNERS) && count < most;
             near++)
            recall(annealer, neighbours[near], cluster, &count);
    }
    for (int i = 0; problem->has_passes && i < count; i++)
        leave_out_other_passes(&annealer->draft, cluster[i]);
}

static void leave_out_trip(Annealer *annealer, int trip) {
    Draft *draft = &annealer->draft;
    int *dropped = annealer->strings[0];
    int count = 0;
    for (int at = draft->visits[draft_opener(draft, trip)].next, next; draft_is_task(draft, at);
         at = next) {
        next = draft->visits[at].next;
        if (annealer->problem->tasks[at].optional) {
            draft_remove(draft, at);
            draft_leave_out(draft, at);
            dropped[count++] = at;
        }
    }
    tidy_trip(draft, trip);
    for (int i = 0; annealer->problem->has_passes && i < count; i++)
        leave_out_other_passes(draft, dropped[i]);
}

/* Serving a cluster and leaving out a trip take time in proportion to their size, so larger ones
 * are tried less often. */
void switch_optional_tasks(Annealer *annealer, int seed) {
    Draft *draft = &annealer->draft;
    if (!annealer->problem->tasks[seed].optional)
        return;
    if (draft_has(draft, seed)) {
        int trip = draft->visits[seed].trip;
        if (annealer_chance(annealer, OPTIONAL_SHARE / draft->trips[trip].size))
            leave_out_trip(annealer, trip);
        return;
    }
    double size =
        fmin(pow(2 * draft->left_out.count, random_unit(&annealer->random)), draft->left_out.count);
    if (annealer_chance(annealer, OPTIONAL_SHARE / size))
        serve_cluster(annealer, seed, (int)size);
}
