/* An order in which to remove a graph's vertices, joining all the neighbours of each, so that few
 * edges are added: the minimum degree rule of sparse matrices, within stages. Directions and costs
 * play no part. */
#pragma once

#include "base/deadline.h"
#include "graph/graph.h"

typedef struct {
    int *ranks;  /* by vertex: when it was removed */
    int *first;  /* by rank, into `higher` */
    int *higher; /* the ranks of its neighbours at that time, in rising order */
} Elimination;

/* No vertex goes before one of a lower stage. False if memory runs out (then an arena has failed),
 * if the run is cancelled, or if the graph is so unlike a street network that too many edges would
 * be added. The ranks go in `arena`, and the rest in `scratch`. */
bool eliminate(Elimination *elimination, Arena *arena, Arena *scratch, const Graph *graph,
               const int *stages, const Deadline *deadline);
