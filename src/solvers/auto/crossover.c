#include "solvers/auto/crossover.h"

#include <string.h>

#include "search/draft_rules.h"
#include "search/strings.h"
#include "solvers/auto/insert.h"

bool crossover_init(Crossover *crossover, Arena *arena, const Problem *problem) {
    *crossover = (Crossover){ARENA_NEW(arena, bool, problem->task_count),
                             ARENA_NEW(arena, int, problem->task_count),
                             ARENA_NEW(arena, Ranked, problem->task_count)};
    return crossover->donated && crossover->lost && crossover->ranking;
}

/* NONE for a visit that serves no task. */
static int task_at(const Problem *problem, const Plan *plan, int route, int place) {
    const Mode *mode = &problem->modes[plan_visits(plan, route)[place]];
    return mode->kind == VISIT_TASK ? mode->task : NONE;
}

static void donate(Crossover *crossover, const Problem *problem, const Individual *receiver,
                   const Plan *donor, int route) {
    crossover->donated[route] = true;
    for (int i = 0; i < donor->routes[route].count; i++) {
        int task = task_at(problem, donor, route, i);
        if (task != NONE && receiver->route_of[task] != NONE)
            crossover->lost[receiver->route_of[task]]++;
    }
}

/* Chooses the donor's route that most overlaps those routes of the receiver that have already lost
 * tasks, so that few tasks end up in no route or in two. */
static int next_donation(const Crossover *crossover, Annealer *annealer, const Individual *receiver,
                         const Plan *donor) {
    int best = NONE;
    double most = -1;
    for (int route = 0; route < donor->route_count; route++) {
        if (crossover->donated[route])
            continue;
        double fit = 0.01;
        for (int i = 0; i < donor->routes[route].count; i++) {
            int task = task_at(annealer->problem, donor, route, i);
            int other = task == NONE ? NONE : receiver->route_of[task];
            if (other != NONE)
                fit += (double)crossover->lost[other] / receiver->plan.routes[other].count /
                       donor->routes[route].count;
        }
        fit *= DONATION_FLOOR + random_unit(&annealer->random);
        if (fit > most) {
            most = fit;
            best = route;
        }
    }
    return best;
}

static void take_out(Annealer *annealer, const Plan *plan, int route) {
    for (int i = 0; i < plan->routes[route].count; i++) {
        int task = task_at(annealer->problem, plan, route, i);
        if (task != NONE && draft_has(&annealer->draft, task)) {
            remove_task(&annealer->draft, task);
            draft_leave_out(&annealer->draft, task);
            draft_commit(&annealer->draft);
        }
    }
}

/* A route that finds no vehicle, or cannot have its id, leaves its tasks to be inserted one by one.
 */
static void put_in(Annealer *annealer, const Plan *plan, int route) {
    Draft *draft = &annealer->draft;
    int id = plan->routes[route].id;
    if (!draft_can_open(draft, plan->routes[route].fleet) ||
        (id != NONE && !draft_may_rename(draft, NONE, id)))
        return;
    int opened = draft_open_route(draft, plan->routes[route].fleet);
    draft_rename(draft, opened, id);
    int last = draft_start(draft, opened);
    for (int i = 0; i < plan->routes[route].count; i++) {
        last = draft_insert(draft, last, plan_visits(plan, route)[i]);
        if (draft_is_task(draft, last))
            draft_recall(draft, last);
    }
    draft_commit(draft);
}

/* Iterations start only from the tasks whose route differs from the receiver's. */
static void focus(const Crossover *crossover, Annealer *annealer, const Individual *receiver) {
    int count = 0;
    for (int task = 0; task < annealer->problem->task_count; task++)
        if (receiver->route_of[task] == NONE || crossover->lost[receiver->route_of[task]] > 0)
            annealer->seeds[count++] = task;
    if (count > 0)
        annealer->seed_count = count;
}

void crossover(Crossover *crossover, Annealer *annealer, const Individual *receiver,
               const Individual *donor) {
    const Plan *theirs = &donor->plan;
    const Plan *own = &receiver->plan;
    annealer_load(annealer, own);
    memset(crossover->donated, 0, (size_t)theirs->route_count * sizeof *crossover->donated);
    memset(crossover->lost, 0, (size_t)own->route_count * sizeof *crossover->lost);
    int most = min_int((int)(theirs->route_count * DONATED_SHARE), MOST_DONATED);
    int donations = most ? 1 + random_below(&annealer->random, most) : 0;
    for (int i = 0; i < donations; i++)
        donate(crossover, annealer->problem, receiver, theirs,
               next_donation(crossover, annealer, receiver, theirs));

    /* For each donated route the receiver gives one up, starting with those that lose the largest
     * share of their tasks. */
    for (int route = 0; route < own->route_count; route++)
        crossover->ranking[route] =
            (Ranked){-(double)crossover->lost[route] / own->routes[route].count, route};
    ranking_sort(crossover->ranking, own->route_count);
    for (int i = 0; i < min_int(donations, own->route_count); i++)
        take_out(annealer, own, crossover->ranking[i].item);
    for (int route = 0; route < theirs->route_count; route++)
        if (crossover->donated[route])
            take_out(annealer, theirs, route);
    for (int route = 0; route < theirs->route_count; route++)
        if (crossover->donated[route])
            put_in(annealer, theirs, route);
    annealer_insert_left_out(annealer, NULL);
    annealer_begin(annealer);
    focus(crossover, annealer, receiver);
}
