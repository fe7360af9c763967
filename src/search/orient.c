#include "search/orient.h"

/* With more facilities than this, a visit keeps its site. */
enum { MAX_SITES = 16 };

typedef struct {
    int first, count;
} Choices;

static Choices choices_of(const Problem *problem, int mode) {
    const Task *task = problem_task_of(problem, mode);
    if (task)
        return (Choices){task->first_mode, task->mode_count};
    if (problem->facility_count > MAX_SITES)
        return (Choices){mode, 1};
    return (Choices){problem->first_facility_mode, problem->facility_count};
}

bool orienter_init(Orienter *orienter, Arena *arena, const Problem *problem) {
    size_t sites = (size_t)min_int(problem->facility_count, MAX_SITES);
    orienter->costs[0] = ARENA_NEW(arena, Cost, problem->mode_count);
    orienter->costs[1] = ARENA_NEW(arena, Cost, problem->mode_count);
    orienter->choices =
        ARENA_NEW(arena, int, (size_t)problem->mode_count + sites * (size_t)plan_capacity(problem));
    return orienter->costs[0] && orienter->costs[1] && orienter->choices;
}

/* The cheapest way to a point from one of the choices, and which that is. */
static Cost cheapest(const Problem *problem, Oracle *oracle, Choices choices, const Cost *costs,
                     int to, int *choice) {
    Cost least = INT64_MAX;
    for (int i = 0; i < choices.count; i++) {
        Cost cost = costs[i] + oracle_cost(oracle, problem->modes[choices.first + i].exit, to);
        if (cost < least) {
            least = cost;
            *choice = i;
        }
    }
    return least;
}

Cost orient(Orienter *orienter, const Problem *problem, Oracle *oracle, int from, int *visits,
            int count, int to) {
    if (count == 0)
        return oracle_cost(oracle, from, to);
    int *before = orienter->choices;
    Choices last = {0};
    for (int i = 0; i < count; i++) {
        Choices here = choices_of(problem, visits[i]);
        for (int choice = 0; choice < here.count; choice++, before++) {
            const Mode *mode = &oracle->modes[here.first + choice];
            Cost way = i ? cheapest(problem, oracle, last, orienter->costs[(i - 1) % 2],
                                    mode->entry, before)
                         : oracle_cost(oracle, from, mode->entry);
            orienter->costs[i % 2][choice] = way + mode->cost;
        }
        last = here;
    }
    int choice = 0;
    Cost total = cheapest(problem, oracle, last, orienter->costs[(count - 1) % 2], to, &choice);
    for (int i = count - 1; i >= 0; i--) {
        Choices here = choices_of(problem, visits[i]);
        visits[i] = here.first + choice;
        before -= here.count;
        choice = before[choice];
    }
    return total;
}
