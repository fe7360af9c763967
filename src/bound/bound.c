#include "bound/bound.h"

#include <math.h>

#include "bound/ascent.h"
#include "bound/program.h"
#include "bound/separate.h"

/* Cutting planes beat the dual ascent only after work of about this factor times the square of the
 * number of streets. */
#define WORK_TO_PASS_ASCENT 20.0
#define WORK_A_SECOND 1e8

/* The relaxation takes a task's further visits for deadheads, which may cost more than they do. */
static bool has_patterns_of_different_sizes(const Instance *instance) {
    for (int i = 0; i < instance->link_count; i++)
        if (need_fewest_days(&instance->links[i].need) < need_most_days(&instance->links[i].need))
            return true;
    return false;
}

bool has_bound(const Instance *instance, Objective objective) {
    /* The relaxation counts on routes that are closed. */
    for (int i = 0; i < instance->vehicle_count; i++)
        if (instance->vehicles[i].open_end)
            return false;
    return instance->link_count > 0 && objective == OBJECTIVE_COST &&
           !has_patterns_of_different_sizes(instance);
}

/* Lowers the bound by more than any accumulated rounding error. If every cost is a whole number of
 * units, it then rounds up to a whole unit, since no plan can cost anything in between. */
static double round_safely(const Problem *problem, double bound) {
    Scale scale = problem->paths.units.cost;
    bound = fmax(bound * (1 - 1e-9), 0);
    if (scale.exact)
        bound = fmax(ceil(bound * scale.factor - 1e-6), 0) / scale.factor;
    for (int i = 0; i < problem->unservable_count; i++)
        bound += unserved_need(problem->instance, &problem->unservable[i])->penalty;
    return bound;
}

typedef struct {
    const Problem *problem;
    const BoundBudget *budget;
    Relaxation relaxation;
    Program program;
    Separator separator;
    double best; /* of the columns' cost */
} CuttingPlanes;

static double total_of(const CuttingPlanes *planes) {
    return round_safely(planes->problem, planes->relaxation.constant + planes->best);
}

static bool may_go_on(const CuttingPlanes *planes) {
    const Separator *separator = &planes->separator;
    return (double)(planes->program.work + separator->cuts.work + separator->flow.work) <
               planes->budget->work &&
           total_of(planes) < planes->budget->enough * (1 - 1e-12) &&
           !deadline_passed(&planes->budget->deadline);
}

static bool run_cutting_planes(CuttingPlanes *planes) {
    double reached = 0;
    for (int idle = 0; idle < planes->budget->patience && may_go_on(planes);) {
        separate(&planes->separator);
        idle++;
        if (cuts_count(&planes->separator.cuts) == 0 && planes->program.work > 0)
            continue;
        if (!program_add_cuts(&planes->program, &planes->separator.cuts))
            return false;
        ProgramState state = PROGRAM_UNFINISHED;
        while (state == PROGRAM_UNFINISHED && may_go_on(planes)) {
            state = program_solve(&planes->program);
            double bound = program_bound(&planes->program);
            idle = bound > reached * (1 + 1e-6) ? 0 : idle;
            reached = fmax(reached, bound);
            planes->best = fmax(planes->best, bound);
        }
        if (state == PROGRAM_STUCK)
            break;
    }
    return true;
}

static bool is_worth_cutting(const CuttingPlanes *planes) {
    double streets = planes->relaxation.street_count;
    double work =
        fmin(planes->budget->work, WORK_A_SECOND * (planes->budget->deadline.at - clock_seconds()));
    /* The dual ascent ignores directions, so on a directed network the flow balances alone improve
     * on it, and less work pays off. */
    return streets > 0 && may_go_on(planes) &&
           work >=
               WORK_TO_PASS_ASCENT * streets * streets / (planes->relaxation.is_directed ? 20 : 1);
}

double find_bound(const Problem *problem, const BoundBudget *budget) {
    Arena arena = {0};
    CuttingPlanes *planes = ARENA_NEW(&arena, CuttingPlanes, 1);
    bool found = planes && relax(&planes->relaxation, &arena, problem) &&
                 !isnan(planes->best = dual_ascent(&planes->relaxation, &budget->deadline));
    if (found) {
        planes->problem = problem;
        planes->budget = budget;
    }
    if (found && is_worth_cutting(planes)) {
        found = program_init(&planes->program, &arena, &planes->relaxation) &&
                separator_init(&planes->separator, &arena, &planes->relaxation,
                               planes->program.passes, &budget->deadline) &&
                run_cutting_planes(planes);
        separator_free(&planes->separator);
        program_free(&planes->program);
    }
    double bound = found ? total_of(planes) : NAN;
    arena_free(&arena);
    return bound;
}
