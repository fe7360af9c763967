#include "bound/bound.h"

#include <math.h>
#include <string.h>

#include "bound/ascent.h"
#include "bound/cutting_planes.h"
#include "bound/fleet_limits.h"
#include "bound/primal_dual_run.h"

/* The simplex method is of use only with work of this factor times the square of the number of
 * links. */
#define WORK_FOR_SIMPLEX 20.0

/* From so many links on, the primal-dual method may do better even then. It goes first, with this
 * share of the budget and with at most this patience. */
#define LINKS_FOR_BOTH 300
#define PRIMAL_DUAL_SHARE 0.4
#define PRIMAL_DUAL_PATIENCE 25

/* A program with turns pays off after work of this factor times the square of their number. */
#define WORK_FOR_TURNS 1.0

/* The primal-dual method beats the dual ascent only with this much work for each link. */
#define WORK_FOR_PRIMAL_DUAL 400.0

/* The share of the budget that may go into counting the routes. */
#define COUNTING_SHARE 0.5

/* With less work than this for each link, the primal-dual method is far from its limit, and one run
 * with spread fixed costs gets further than two. The service alone must fill so many routes, or the
 * part of one that this loses would count for more. */
#define WORK_FOR_COUNTING 6000.0
#define ROUTES_FOR_SPREADING 10.0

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

static bool have_same_columns(const Relaxation *a, const Relaxation *b) {
    bool same =
        a->column_count == b->column_count && a->is_directed == b->is_directed &&
        memcmp(a->surpluses, b->surpluses, (size_t)a->vertex_count * sizeof *a->surpluses) == 0;
    for (int i = 0; same && i < a->column_count; i++)
        same = a->columns[i].cost == b->columns[i].cost &&
               a->columns[i].street == b->columns[i].street;
    return same;
}

/* False when memory runs out. */
static bool run_ascent(Bounder *bounder, const Relaxation *relaxation, const Deadline *deadline) {
    for (int round = 0; round < MOST_RECOUNTS; round++) {
        double bound = dual_ascent(relaxation, deadline);
        if (isnan(bound))
            return false;
        if (!bounder_record(bounder, relaxation, bound) || deadline_passed(deadline))
            break;
    }
    return true;
}

static BoundBudget share_of(const BoundBudget *budget, double share) {
    BoundBudget part = *budget;
    part.work *= share;
    if (isfinite(part.deadline.at))
        part.deadline.at -= (1 - share) * (part.deadline.at - clock_seconds());
    return part;
}

static bool routes_have_a_time_limit(const Bounder *bounder) {
    return isfinite(bounder->relaxation.limits[SERVICE_TIME]);
}

/* `arena` holds the relaxation by time. */
static bool relax_by_time(Bounder *bounder, Arena *arena, double most_turns) {
    if (!relax(&bounder->timing, arena, bounder->problem, BY_TIME, most_turns))
        return false;
    bounder->costs_are_times = have_same_columns(&bounder->relaxation, &bounder->timing);
    return true;
}

static bool count_routes_by_ascent(Bounder *bounder, double most_turns) {
    Arena scratch = {0};
    bool done = relax_by_time(bounder, &scratch, most_turns);
    BoundBudget share = share_of(bounder->budget, COUNTING_SHARE);
    done = done &&
           (bounder->costs_are_times || run_ascent(bounder, &bounder->timing, &share.deadline));
    arena_free(&scratch);
    return done;
}

/* Leaves `method` ready to go on by cost from where the count got to. */
static bool count_routes_by_primal_dual(Bounder *bounder, PrimalDual *method) {
    Arena scratch = {0};
    PrimalDual counting = {0};
    bool done = relax_by_time(bounder, &scratch, 0);
    BoundBudget share = share_of(bounder->budget, COUNTING_SHARE);
    if (done && !bounder->costs_are_times)
        done = primal_dual_init(&counting, &scratch, &bounder->timing) &&
               primal_dual_run(&counting, bounder, &share);
    done = done && primal_dual_init(method, &bounder->arena, &bounder->relaxation);
    if (done && counting.work > 0)
        primal_dual_resume(method, &counting);
    arena_free(&scratch);
    return done;
}

static bool bound_by_primal_dual(Bounder *bounder) {
    PrimalDual method;
    bool ready = bounder->relaxation.valuation == BY_COST && routes_have_a_time_limit(bounder)
                     ? count_routes_by_primal_dual(bounder, &method)
                     : primal_dual_init(&method, &bounder->arena, &bounder->relaxation);
    BoundBudget rest = *bounder->budget;
    rest.work -= bounder->work;
    return ready && primal_dual_run(&method, bounder, &rest);
}

static bool bound_by_ascent(Bounder *bounder, double most_turns) {
    return (!routes_have_a_time_limit(bounder) || count_routes_by_ascent(bounder, most_turns)) &&
           run_ascent(bounder, &bounder->relaxation, &bounder->budget->deadline);
}

static double work_left(const BoundBudget *budget) {
    return fmin(budget->work, WORK_A_SECOND * (budget->deadline.at - clock_seconds()));
}

double find_bound_by(const Problem *problem, const BoundBudget *budget, BoundMethod method) {
    Bounder bounder = {problem, budget};
    double most_turns =
        method == BOUND_BY_SIMPLEX ? sqrt(fmax(work_left(budget), 0) / WORK_FOR_TURNS) : 0;
    Valuation valuation = method == BOUND_BY_SPREAD_COSTS ? BY_SPREAD_COST : BY_COST;
    bool by_gradient = method == BOUND_BY_PRIMAL_DUAL || method == BOUND_BY_SPREAD_COSTS;
    bool found =
        relax(&bounder.relaxation, &bounder.arena, problem, valuation, most_turns) &&
        (by_gradient ? bound_by_primal_dual(&bounder) : bound_by_ascent(&bounder, most_turns));
    if (found && method == BOUND_BY_SIMPLEX && bounder.relaxation.street_count > 0 &&
        !bounder_has_enough(&bounder))
        found = cutting_planes_run(&bounder);
    double bound = found ? bounder_bound(&bounder) : NAN;
    arena_free(&bounder.arena);
    return bound;
}

static bool spreading_pays(const Problem *problem) {
    const Instance *instance = problem->instance;
    double service = 0;
    for (const Task *task = problem->tasks; task < problem->tasks + problem->task_count; task++)
        if (!task->optional)
            service += task->is_stop ? instance->stops[task->item].serve.time
                                     : instance->links[task->item].serve[task->direction].time;
    return least_fixed_cost(problem) > 0 && fixed_cost_of_time(problem) * service >=
                                                ROUTES_FOR_SPREADING * least_fixed_cost(problem);
}

static BoundMethod method_for_a_large_map(const Problem *problem, double work_a_link) {
    if (work_a_link < WORK_FOR_PRIMAL_DUAL)
        return BOUND_BY_ASCENT;
    return work_a_link < WORK_FOR_COUNTING && spreading_pays(problem) ? BOUND_BY_SPREAD_COSTS
                                                                      : BOUND_BY_PRIMAL_DUAL;
}

double find_bound(const Problem *problem, const BoundBudget *budget) {
    double work = work_left(budget);
    double links = problem->instance->link_count;
    if (work < WORK_FOR_SIMPLEX * links * links)
        return find_bound_by(problem, budget, method_for_a_large_map(problem, work / links));
    if (links < LINKS_FOR_BOTH)
        return find_bound_by(problem, budget, BOUND_BY_SIMPLEX);
    BoundBudget share = share_of(budget, PRIMAL_DUAL_SHARE);
    share.patience = min_int(share.patience, PRIMAL_DUAL_PATIENCE);
    double first = find_bound_by(problem, &share, BOUND_BY_PRIMAL_DUAL);
    if (isnan(first) || first >= budget->enough)
        return first;
    BoundBudget rest = *budget;
    rest.work *= 1 - PRIMAL_DUAL_SHARE;
    double second = find_bound_by(problem, &rest, BOUND_BY_SIMPLEX);
    return isnan(second) ? second : fmax(first, second);
}
