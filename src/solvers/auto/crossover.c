#include "solvers/auto/crossover.h"

#include <string.h>

#include "search/draft_rules.h"
#include "search/strings.h"
#include "solvers/auto/insert.h"

bool individual_init(Individual *individual, Arena *arena, const Problem *problem) {
    individual->route_of = ARENA_NEW(arena, int, problem->task_count);
    individual->days = ARENA_NEW(arena, Day, problem->task_count);
    return plan_init(&individual->plan, arena, problem) && !arena->failed;
}

static void locate_tasks(Individual *individual, const Problem *problem) {
    plan_locate_tasks(&individual->plan, problem, individual->route_of);
    plan_find_days(&individual->plan, problem, individual->route_of, individual->days);
}

/* The passes of a task can stand in for each other. In the order of their days, those of two plans
 * with the same pattern match. */
static void order_passes_by_day(Individual *individual, const Problem *problem) {
    const Day *days = individual->days;
    for (int *visit = individual->plan.visits;
         visit < individual->plan.visits + individual->plan.visit_count; visit++) {
        const Task *task = problem_task_of(problem, *visit);
        if (!task || task->group.size == 0)
            continue;
        int index = (int)(task - problem->tasks);
        int first = index - task->pass;
        int place = first;
        for (int other = first; other < first + task->passes; other++)
            place += days[other] < days[index] || (days[other] == days[index] && other < index);
        *visit += problem->tasks[place].first_mode - task->first_mode;
    }
}

void individual_store(Individual *individual, const Annealer *annealer) {
    plan_copy(&individual->plan, &annealer->best);
    individual->score = annealer->score;
    locate_tasks(individual, annealer->problem);
    if (!annealer->problem->has_day_groups || annealer->problem->change_price > 0)
        return;
    order_passes_by_day(individual, annealer->problem);
    locate_tasks(individual, annealer->problem);
}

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

static void take_out_task(Draft *draft, int task) {
    if (!draft_has(draft, task))
        return;
    remove_task(draft, task);
    draft_leave_out(draft, task);
    draft_commit(draft);
}

/* Takes out the route's tasks, and those of their groups that are on another day in the parent. */
static void take_out(Annealer *annealer, const Individual *parent, int route) {
    Draft *draft = &annealer->draft;
    for (int i = 0; i < parent->plan.routes[route].count; i++) {
        int task = task_at(annealer->problem, &parent->plan, route, i);
        if (task == NONE)
            continue;
        const DayGroup *group = &annealer->problem->tasks[task].group;
        take_out_task(draft, task);
        for (int member = task - group->place; member < task - group->place + group->size; member++)
            if (draft->task_days[member] != parent->days[member])
                take_out_task(draft, member);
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
        take_out(annealer, receiver, crossover->ranking[i].item);
    for (int route = 0; route < theirs->route_count; route++)
        if (crossover->donated[route])
            take_out(annealer, donor, route);
    for (int route = 0; route < theirs->route_count; route++)
        if (crossover->donated[route])
            put_in(annealer, theirs, route);
    annealer_insert_left_out(annealer, NULL);
    annealer_begin(annealer);
    focus(crossover, annealer, receiver);
}
