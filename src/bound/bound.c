#include "bound/bound.h"

#include <math.h>
#include <string.h>

#include "bound/ascent.h"
#include "bound/program.h"
#include "bound/separate.h"

/* Cutting planes beat the dual ascent only after work of about this factor times the square of the
 * number of streets. */
#define WORK_TO_PASS_ASCENT 20.0
#define WORK_A_SECOND 1e8

/* A program with turns pays off after work of this factor times the square of their number. */
#define WORK_FOR_TURNS 1.0

enum { MOST_RECOUNTS = 6 };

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
    /* By time, if routes have a limit on it. Its bound says how many routes there must be. */
    Relaxation timing;
    bool costs_are_times; /* the two have the same columns, so one program serves both */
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

/* More routes need more passes, which take more time and so may need more routes again. */
static bool require_routes(CuttingPlanes *planes, double time_of_columns) {
    double duration = planes->timing.constant + time_of_columns;
    require_duration(&planes->timing, duration);
    return require_duration(&planes->relaxation, duration);
}

static bool have_same_columns(const Relaxation *a, const Relaxation *b) {
    bool same =
        a->column_count == b->column_count && a->is_directed == b->is_directed &&
        memcmp(a->surpluses, b->surpluses, (size_t)a->vertex_count * sizeof *a->surpluses) == 0;
    for (int i = 0; same && i < a->column_count; i++)
        same = a->columns[i].cost == b->columns[i].cost &&
               a->columns[i].street == b->columns[i].street;
    return same;
}

/* Gets half of the time at most. False when memory runs out. */
static bool count_routes(CuttingPlanes *planes, Arena *arena, double most_turns) {
    Deadline deadline = planes->budget->deadline;
    deadline.at = (clock_seconds() + deadline.at) / 2;
    if (isinf(planes->relaxation.limits[SERVICE_TIME]))
        return true;
    if (!relax(&planes->timing, arena, planes->problem, BY_TIME, most_turns))
        return false;
    planes->costs_are_times = have_same_columns(&planes->relaxation, &planes->timing);
    double time = 0;
    int rounds = 0;
    do
        time = dual_ascent(&planes->timing, &deadline);
    while (!isnan(time) && require_routes(planes, time) && ++rounds < MOST_RECOUNTS &&
           !deadline_passed(&deadline));
    return !isnan(time);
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
            if (planes->costs_are_times && require_routes(planes, planes->best))
                idle = 0;
        }
        if (state == PROGRAM_STUCK)
            break;
    }
    return true;
}

static double work_left(const BoundBudget *budget) {
    return fmin(budget->work, WORK_A_SECOND * (budget->deadline.at - clock_seconds()));
}

static bool is_worth_cutting(const CuttingPlanes *planes) {
    double streets = planes->relaxation.street_count;
    double work = work_left(planes->budget);
    /* The dual ascent does not join balances and cuts well, so on a directed network less work pays
     * off. */
    return streets > 0 && may_go_on(planes) &&
           work >=
               WORK_TO_PASS_ASCENT * streets * streets / (planes->relaxation.is_directed ? 20 : 1);
}

double find_bound(const Problem *problem, const BoundBudget *budget) {
    Arena arena = {0};
    CuttingPlanes *planes = ARENA_NEW(&arena, CuttingPlanes, 1);
    double most_turns = sqrt(fmax(work_left(budget), 0) / WORK_FOR_TURNS);
    if (planes) {
        planes->problem = problem;
        planes->budget = budget;
    }
    bool found = planes && relax(&planes->relaxation, &arena, problem, BY_COST, most_turns) &&
                 count_routes(planes, &arena, most_turns) &&
                 !isnan(planes->best = dual_ascent(&planes->relaxation, &budget->deadline));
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
