/* What the two tabu searches of Ghiani et al. share: the penalised cost F2, its self-adjusting
 * weights, tenures and aspiration. */
#pragma once

#include "search/run.h"
#include "search/strings.h"
#include "solvers/registry.h"

enum { TABU_ETA, TABU_THETA1, TABU_THETA2, TABU_ALPHA, TABU_BETA, TABU_PARAM_COUNT };

#define TABU_PARAMS \
    [TABU_ETA] = {"eta", PARAM_INTEGER, \
                  10,    1, \
                  1e6,   "Iterations in a row, within or past a limit, that change its penalty."}, \
    [TABU_THETA1] = {"theta1", PARAM_INTEGER, 5, 0, 1e6, "The shortest tabu tenure."}, \
    [TABU_THETA2] = {"theta2", PARAM_INTEGER, 10, 0, 1e6, "The longest tabu tenure."}, \
    [TABU_ALPHA] = \
        {"alpha", PARAM_REAL, 1, 1e-6, 1e9, "The first penalty for a unit of overload."}, \
    [TABU_BETA] = {"beta", PARAM_REAL, 1, 1e-6, 1e9, "The first penalty for a unit of overtime."}

typedef struct {
    double weight; /* in scaled cost for a scaled unit */
    bool applied;  /* in the last iteration */
    int streak;    /* of iterations like that one */
} Penalty;

typedef struct {
    Run *run;
    Draft draft;
    Plan plan;
    Penalty load, time;
    double best_value; /* the lowest F2 */
    int64_t iteration;
    int *string; /* room for a route */
    int *order;  /* of the tasks in this iteration; shuffled, since ties go to the first */
} Tabu;

bool tabu_init(Tabu *tabu, Run *run);
void tabu_load(Tabu *tabu, const Plan *plan);

/* F2 of the draft. */
double tabu_value(const Tabu *tabu);

/* Whether the draft is good enough to be taken although its move is tabu. */
bool tabu_aspires(const Tabu *tabu);

/* The iteration until which a move made now stays tabu. */
int64_t tabu_expiry(Tabu *tabu);

/* Commits the draft, and keeps it if it is the best. Returns whether it improved the best feasible
 * cost (the paper's F1*) or the best penalised cost (F2*). */
bool tabu_record(Tabu *tabu);

/* Counts an iteration. A penalty that applied in all of the last eta doubles, and one that applied
 * in none halves. */
void tabu_advance(Tabu *tabu);
