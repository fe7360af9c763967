/* The cheapest way to cut a tour of tasks into routes, without changing its order: a shortest path
 * over the places to cut. */
#pragma once

#include "search/run.h"

typedef struct {
    Run *run;
    struct Cut *cuts;        /* by place in the tour: the best route that ends there */
    struct Chain *chains[2]; /* the tour forwards and backwards */
    int *queue, *previous, *visits;
    Leg *trips;
} Splitter;

bool splitter_init(Splitter *splitter, Run *run);

/* Each appends the routes to the plan. False, with the plan unchanged, if the run is cut short. */

/* Routes of one trip for one fleet (Ulusoy 1985), which must be able to serve each task alone, or,
 * with NONE, each for the fleet that drives it most cheaply (mdsplit: Kansou and Yassine 2009). */
bool split_tour(Splitter *splitter, const int *tour, int count, int fleet, Plan *plan);

/* Routes of the first fleet, each driven either way round and with its cheapest facility visits
 * (Ghiani, Guerriero, Laporte and Musmanno 2004). */
bool split_with_facilities(Splitter *splitter, const int *tour, int count, Plan *plan);
