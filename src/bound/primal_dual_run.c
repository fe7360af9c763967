#include "bound/primal_dual_run.h"

#include <math.h>

#include "bound/separate.h"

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

typedef struct {
    PrimalDual *method;
    Separator separator;
    BoundBudget budget; /* without the time for the last check */
    double reached;
    int idle; /* rounds since the bound last rose */
} PrimalDualRun;

static double work_done(const PrimalDualRun *run) {
    return (double)run->method->work + separator_work(&run->separator);
}

static bool is_spent(const PrimalDualRun *run) {
    return work_done(run) >= run->budget.work || run->idle >= run->budget.patience ||
           deadline_passed(&run->budget.deadline);
}

static bool check_duals(Bounder *bounder, PrimalDualRun *run) {
    const Relaxation *relaxation = run->method->relaxation;
    double bound =
        dual_ascent_from(relaxation, primal_dual_guess(run->method), &bounder->budget->deadline);
    if (isnan(bound))
        return false;
    if (bounder_record(bounder, relaxation, bound) || bound > run->reached * (1 + 1e-5))
        run->idle = 0;
    run->reached = fmax(run->reached, bound);
    return true;
}

/* The number of routes changes the program, so a bound by time is first checked at once. */
static bool run_rounds(Bounder *bounder, PrimalDualRun *run) {
    PrimalDual *method = run->method;
    Cuts *cuts = &run->separator.cuts;
    double check = ITERATIONS_A_CHECK * (double)primal_dual_size(method);
    double next_check = method->relaxation->valuation == BY_TIME ? 0 : CHECK_SPACING * check;
    double length = FIRST_ROUND;
    run->budget.deadline.at -= check / WORK_A_SECOND;
    for (;; run->idle++) {
        primal_dual_iterate(method, (int)length, &run->budget.deadline);
        if (is_spent(run) || work_done(run) >= next_check) {
            if (!check_duals(bounder, run))
                return false;
            if (is_spent(run) || bounder_has_enough(bounder))
                return true;
            next_check = 1.5 * work_done(run) + CHECK_SPACING * check;
        }
        separate_roughly(&run->separator,
                         (int64_t)(GROWING_SHARE * length * (double)primal_dual_size(method)));
        if (cuts->found.failed || cuts->streets.failed)
            return false;
        primal_dual_add_cuts(method, cuts);
        length = fmin(length * ROUND_GROWTH, LONGEST_ROUND);
    }
}

bool primal_dual_run(PrimalDual *method, Bounder *bounder, const BoundBudget *budget) {
    Arena scratch = {0};
    PrimalDualRun *run = ARENA_NEW(&scratch, PrimalDualRun, 1);
    if (!run)
        return false;
    run->method = method;
    run->budget = *budget;
    bool done = separator_init(&run->separator, &scratch, method->relaxation, method->passes,
                               &run->budget.deadline) &&
                run_rounds(bounder, run);
    bounder->work += work_done(run);
    separator_free(&run->separator);
    arena_free(&scratch);
    return done;
}
