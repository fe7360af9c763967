/* The making of a subproblem's tasks and modes; only the subproblem's own files include this. */
#pragma once

#include "search/subproblem.h"

/* Visits of the part that become one task. */
typedef struct {
    const int *modes;
    int count;
    const PlanRoute *route; /* NULL if the task is left out */
    bool keeps_day;
    int *planned; /* where the subproblem's plan holds the task's mode; NULL likewise */
} Fold;

typedef struct {
    Subproblem *subproblem;
    Problem *problem;
    const Problem *whole;
    const PlanPart *part;
    Fold *folds;
    int fold_count;
} Folding;

/* Gives the subproblem its points, modes and tasks, and completes its plan. False when memory runs
 * out. */
bool folding_add_tasks(Folding *folding);

/* Forgets which points and tasks of the whole problem the subproblem has. */
void folding_clear_indices(Folding *folding);
