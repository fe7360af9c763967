#include "bound/bound.h"

#include <math.h>
#include <string.h>

#include "bound/ascent.h"
#include "bound/primal_dual.h"
#include "bound/program.h"
#include "bound/separate.h"

#define WORK_A_SECOND 1e8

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

/* The iterations in the first and the longest round of the primal-dual method, and the factor from
 * one round to the next. Growing regions for cuts adds this share to a round's work. */
#define FIRST_ROUND 50.0
#define LONGEST_ROUND 2000.0
#define ROUND_GROWTH 1.04
#define GROWING_SHARE 0.4

/* Making a bound of rough duals takes about as long as so many iterations. It is done at the end,
 * and on the way after at least that much work, times the factor. */
#define ITERATIONS_A_CHECK 100
#define CHECK_SPACING 20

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
    BoundMethod method;
    double most_turns;
    Arena arena;
    Relaxation relaxation;
    /* By time, if routes have a limit on it. Its bound says how many routes there must be. */
    Relaxation timing;
    bool costs_are_times; /* the two have the same columns, so one bound serves both */
    double best;          /* of the columns' cost */
    PrimalDual counting;  /* on `timing`, if it has run */
    double work;          /* of the methods that have ended */
} Bounder;

static bool is_enough(const Bounder *bounder) {
    return round_safely(bounder->problem, bounder->relaxation.constant + bounder->best) >=
           bounder->budget->enough * (1 - 1e-12);
}

/* More routes need more passes, which take more time and so may need more routes again. */
static bool require_routes(Bounder *bounder, double time_of_columns) {
    double duration = bounder->timing.constant + time_of_columns;
    require_duration(&bounder->timing, duration);
    return require_duration(&bounder->relaxation, duration);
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

/* Takes note of a bound on the columns of either relaxation. Returns whether that takes more routes
 * than was known. */
static bool record(Bounder *bounder, const Relaxation *relaxation, double bound) {
    if (relaxation == &bounder->timing)
        return require_routes(bounder, bound);
    bounder->best = fmax(bounder->best, bound);
    return bounder->costs_are_times && require_routes(bounder, bounder->best);
}

/* Each method returns false when memory runs out. */
static bool run_ascent(Bounder *bounder, const Relaxation *relaxation, const Deadline *deadline) {
    for (int round = 0; round < MOST_RECOUNTS; round++) {
        double bound = dual_ascent(relaxation, deadline);
        if (isnan(bound))
            return false;
        if (!record(bounder, relaxation, bound) || deadline_passed(deadline))
            break;
    }
    return true;
}

static double work_of(const Separator *separator) {
    return (double)(separator->cuts.work + separator->flow.work);
}

/* A run of the primal-dual method. */
typedef struct {
    PrimalDual *method;
    Separator separator;
    BoundBudget budget; /* without the time for the last check */
    double reached;
    int idle; /* rounds since the bound last rose */
} Rounds;

static double work_done(const Rounds *rounds) {
    return (double)rounds->method->work + work_of(&rounds->separator);
}

static bool is_spent(const Rounds *rounds) {
    return work_done(rounds) >= rounds->budget.work || rounds->idle >= rounds->budget.patience ||
           deadline_passed(&rounds->budget.deadline);
}

static bool check_duals(Bounder *bounder, Rounds *rounds) {
    const Relaxation *relaxation = rounds->method->relaxation;
    double bound =
        dual_ascent_from(relaxation, primal_dual_guess(rounds->method), &bounder->budget->deadline);
    if (isnan(bound))
        return false;
    if (record(bounder, relaxation, bound) || bound > rounds->reached * (1 + 1e-5))
        rounds->idle = 0;
    rounds->reached = fmax(rounds->reached, bound);
    return true;
}

/* The number of routes changes the program, so a bound by time is first checked at once. */
static bool run_rounds(Bounder *bounder, Rounds *rounds) {
    PrimalDual *method = rounds->method;
    Cuts *cuts = &rounds->separator.cuts;
    double check = ITERATIONS_A_CHECK * (double)primal_dual_size(method);
    double next_check = method->relaxation->valuation == BY_TIME ? 0 : CHECK_SPACING * check;
    double length = FIRST_ROUND;
    rounds->budget.deadline.at -= check / WORK_A_SECOND;
    for (;; rounds->idle++) {
        primal_dual_iterate(method, (int)length, &rounds->budget.deadline);
        if (is_spent(rounds) || work_done(rounds) >= next_check) {
            if (!check_duals(bounder, rounds))
                return false;
            if (is_spent(rounds) || is_enough(bounder))
                return true;
            next_check = 1.5 * work_done(rounds) + CHECK_SPACING * check;
        }
        separate_roughly(&rounds->separator,
                         (int64_t)(GROWING_SHARE * length * (double)primal_dual_size(method)));
        if (cuts->found.failed || cuts->streets.failed)
            return false;
        primal_dual_add_cuts(method, cuts);
        length = fmin(length * ROUND_GROWTH, LONGEST_ROUND);
    }
}

static bool run_primal_dual(Bounder *bounder, PrimalDual *method, const Relaxation *relaxation,
                            const BoundBudget *budget) {
    Rounds *rounds = ARENA_NEW(&bounder->arena, Rounds, 1);
    if (!rounds || !primal_dual_init(method, &bounder->arena, relaxation))
        return false;
    rounds->method = method;
    rounds->budget = *budget;
    if (bounder->counting.work > 0)
        primal_dual_resume(method, &bounder->counting);
    bool done = separator_init(&rounds->separator, &bounder->arena, relaxation, method->passes,
                               &rounds->budget.deadline) &&
                run_rounds(bounder, rounds);
    bounder->work += work_done(rounds);
    separator_free(&rounds->separator);
    return done;
}

static bool may_go_on(const Bounder *bounder, const Program *program, const Separator *separator) {
    return (double)program->work + work_of(separator) < bounder->budget->work &&
           !is_enough(bounder) && !deadline_passed(&bounder->budget->deadline);
}

static bool add_cutting_planes(Bounder *bounder, Program *program, Separator *separator) {
    double reached = 0;
    for (int idle = 0;
         idle < bounder->budget->patience && may_go_on(bounder, program, separator);) {
        separate(separator);
        idle++;
        if (cuts_count(&separator->cuts) == 0 && program->work > 0)
            continue;
        if (!program_add_cuts(program, &separator->cuts))
            return false;
        ProgramState state = PROGRAM_UNFINISHED;
        while (state == PROGRAM_UNFINISHED && may_go_on(bounder, program, separator)) {
            state = program_solve(program);
            double bound = program_bound(program);
            if (record(bounder, &bounder->relaxation, bound) || bound > reached * (1 + 1e-6))
                idle = 0;
            reached = fmax(reached, bound);
        }
        if (state == PROGRAM_STUCK)
            break;
    }
    return true;
}

static bool run_simplex(Bounder *bounder) {
    Program program = {0};
    Separator *separator = ARENA_NEW(&bounder->arena, Separator, 1);
    if (!separator)
        return false;
    bool done = program_init(&program, &bounder->arena, &bounder->relaxation) &&
                separator_init(separator, &bounder->arena, &bounder->relaxation, program.passes,
                               &bounder->budget->deadline) &&
                add_cutting_planes(bounder, &program, separator);
    separator_free(separator);
    program_free(&program);
    return done;
}

static BoundBudget share_of(const BoundBudget *budget, double share) {
    BoundBudget part = *budget;
    part.work *= share;
    if (isfinite(part.deadline.at))
        part.deadline.at -= (1 - share) * (part.deadline.at - clock_seconds());
    return part;
}

static bool count_routes(Bounder *bounder) {
    if (isinf(bounder->relaxation.limits[SERVICE_TIME]))
        return true;
    if (!relax(&bounder->timing, &bounder->arena, bounder->problem, BY_TIME, bounder->most_turns))
        return false;
    bounder->costs_are_times = have_same_columns(&bounder->relaxation, &bounder->timing);
    if (bounder->costs_are_times)
        return true;
    BoundBudget share = share_of(bounder->budget, COUNTING_SHARE);
    return bounder->method == BOUND_BY_PRIMAL_DUAL
               ? run_primal_dual(bounder, &bounder->counting, &bounder->timing, &share)
               : run_ascent(bounder, &bounder->timing, &share.deadline);
}

static bool bound_cost(Bounder *bounder) {
    BoundBudget rest = *bounder->budget;
    rest.work -= bounder->work;
    if (bounder->method == BOUND_BY_PRIMAL_DUAL)
        return run_primal_dual(bounder, &(PrimalDual){0}, &bounder->relaxation, &rest);
    return run_ascent(bounder, &bounder->relaxation, &rest.deadline) &&
           (bounder->method == BOUND_BY_ASCENT || bounder->relaxation.street_count == 0 ||
            is_enough(bounder) || run_simplex(bounder));
}

static double work_left(const BoundBudget *budget) {
    return fmin(budget->work, WORK_A_SECOND * (budget->deadline.at - clock_seconds()));
}

double find_bound_by(const Problem *problem, const BoundBudget *budget, BoundMethod method) {
    Bounder bounder = {problem, budget, method};
    if (method == BOUND_BY_SIMPLEX)
        bounder.most_turns = sqrt(fmax(work_left(budget), 0) / WORK_FOR_TURNS);
    bool found = relax(&bounder.relaxation, &bounder.arena, problem, BY_COST, bounder.most_turns) &&
                 count_routes(&bounder) && bound_cost(&bounder);
    double bound = found ? round_safely(problem, bounder.relaxation.constant + bounder.best) : NAN;
    arena_free(&bounder.arena);
    return bound;
}

double find_bound(const Problem *problem, const BoundBudget *budget) {
    double work = work_left(budget);
    double links = problem->instance->link_count;
    if (work < WORK_FOR_SIMPLEX * links * links)
        return find_bound_by(problem, budget,
                             work < WORK_FOR_PRIMAL_DUAL * links ? BOUND_BY_ASCENT
                                                                 : BOUND_BY_PRIMAL_DUAL);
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
