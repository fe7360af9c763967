/* What holds for a route of any vehicle. */
#pragma once

#include "graph/problem.h"

/* INFINITY if some vehicle has no limit. */
double longest_duration(const Problem *problem);

double least_fixed_cost(const Problem *problem);

/* No route's fixed cost is less than this times its duration. */
double fixed_cost_of_time(const Problem *problem);
