/* The paths between two points for which no other is both as cheap and as quick. */
#pragma once

#include "graph/paths.h"

typedef struct {
    Leg leg;
    int *passes;
    int pass_count;
} ParetoPath;

typedef struct {
    const Paths *paths; /* of least cost, with links; may be changed to another vehicle's */
    Time *times;        /* by vertex: of the quickest path to it so far, plus one; else 0 */
    struct ParetoLabel *labels;
    Heap heap;
} ParetoSearch;

bool pareto_init(ParetoSearch *search, Arena *arena, const Paths *paths);

/* Writes up to `most` of those that cost and take less than `limit`, cheapest first, and returns
 * how many. The search is a short one, so between far points it may miss some or all. */
int pareto_search(ParetoSearch *search, int from, int to, Leg limit, Arena *arena,
                  ParetoPath *found, int most);
