/* Near-optimal duals for the linear relaxation of set partitioning. The simplex method is slow on
 * such programs, which are dense and degenerate, and rough duals guide a search as well. */
#pragma once

#include "base/deadline.h"

/* A route as a column of the program. */
typedef struct {
    const int *tasks;
    int task_count;
    double cost, reduced;
} RouteColumn;

/* Sets the columns' reduced costs. `holders` gives for each task the column that serves it in some
 * plan. False when memory runs out. */
bool reduce_costs(RouteColumn *columns, int column_count, const int *holders, int task_count,
                  const Deadline *deadline);
