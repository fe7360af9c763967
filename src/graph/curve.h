/* Sorts tasks as a space-filling curve would, so that close indices are close on the map. It needs
 * no coordinates, since it places a task by its distances from a few nodes on the rim. */
#pragma once

#include "base/ranking.h"
#include "graph/problem.h"

typedef struct Curve Curve;

/* Places the problem's count of tasks. NULL when memory runs out. */
Curve *curve_new(const Problem *problem, const Task *tasks, Arena *scratch,
                 const Deadline *deadline);

typedef struct {
    const double *weights; /* by task */
    const double *shares;  /* by zone; above 0 */
    int zone_count;
} Division;

/* Cuts the map into compact zones, each with its share of the weight. Returns each task's zone. */
const int *curve_divide(Curve *curve, const Division *division);

/* The tasks' positions in the curve's order, as the items of a list. It goes through the zones of
 * the last division one by one. */
const Ranked *curve_order(Curve *curve);
