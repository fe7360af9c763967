/* The exact optimum of a tiny instance, by trying every route. It shares no code with the search.
 *
 * It tries every legal path, however dear, every departure, a break between any two steps, and
 * every facility visit, even one that only turns the vehicle round. A matrix counts as a graph; a
 * metric hops directly from one visit or break to the next. */
#pragma once

#include "model/solution.h"

/* The most serving passes and stops in an instance, each counted for one day only; the highest
 * number of a priority; and the most days. */
enum { BRUTE_FORCE_TASKS = 6, BRUTE_FORCE_PRIORITIES = 9, BRUTE_FORCE_DAYS = 7 };

/* What plans are ranked by: first the mandatory tasks that they leave out, and then the cost. */
typedef struct {
    int left_out; /* a task counts once, however many passes it takes */
    double cost;
    int left_out_by_priority[BRUTE_FORCE_PRIORITIES + 1]; /* from priority 1; the last is none */
} Outcome;

/* The outcome of the best plan. */
Outcome brute_force(const Instance *instance);

/* The best plan, ready for verify_and_measure. The caller frees it. */
Solution *brute_force_plan(const Instance *instance);

/* Whether some valid plan serves the task. */
bool brute_force_serves(const Instance *instance, const Unserved *task);

Outcome outcome_of(const Instance *instance, const Solution *solution);

/* Below 0 if `a` leaves out fewer tasks of the first priority in which they differ, and 0 if they
 * differ in none. */
int compare_left_out(const Outcome *a, const Outcome *b);
