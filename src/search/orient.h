/* The best modes for a fixed order of visits: a shortest path through their choices (Vidal 2017).
 */
#pragma once

#include "search/plan.h"

typedef struct {
    Cost *costs[2]; /* by choice, of the visit before and of this one */
    int *choices;   /* for every choice of every visit, the best one before it */
} Orienter;

bool orienter_init(Orienter *orienter, Arena *arena, const Problem *problem);

/* Gives each task its direction (or way in) and each facility visit its site, so that the way from
 * one point through the visits to another costs least. Returns that cost. */
Cost orient(Orienter *orienter, const Problem *problem, Oracle *oracle, int from, int *visits,
            int count, int to);
