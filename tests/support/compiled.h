/* A compiled problem with a run on it, for testing the parts of the search. */
#pragma once

#include "model/rules.h"
#include "search/run.h"

typedef struct {
    Instance *instance;
    Options options;
    Problem *problem;
    Run run;
} Compiled;

/* From JSON text in which ' may stand for ". The struct must not move afterwards. */
void compile_text(Compiled *compiled, const char *text);
void compile_random(Compiled *compiled, uint64_t seed, Rules allowed);
/* As the published methods get it: with only the cheapest paths, and the tasks that those serve. */
void compile_for_published(Compiled *compiled, uint64_t seed, Rules allowed);
void compiled_free(Compiled *compiled);

/* Every task once, in a random order and a random mode. */
void random_modes(const Problem *problem, Random *random, int *modes);

/* The least cost of a feasible route of the first fleet for up to eight tasks in this order, over
 * every choice of facility visits; BOUNDLESS if there is none. */
Cost cheapest_facility_visits(Compiled *compiled, const int *modes, int count);

/* Instance JSON for a grid of streets with random costs and times, where every street has a demand
 * and about one in `one_way_period` (0: none) is one-way. `more` holds further members, with the
 * vehicles among them. Node n of side * side has the id n. The caller frees the text. */
char *grid_instance(uint64_t seed, int side, int one_way_period, const char *more);
