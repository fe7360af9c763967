/* One tour of tasks for each depot, with no regard for capacity, grown by best insertion. */
#pragma once

#include "model/rules.h"
#include "search/split.h"

/* What the methods of Kansou and Yassine can honour. */
#define KANSOU_RULES \
    (RULE(STREETS) | RULE(STOPS) | RULE(SEVERAL_DEPOTS) | RULE(ONE_WAY) | RULE(WINDY) | \
     RULE(FIXED_COST) | RULE(MAX_DURATION))

/* Each tour is a circular linked list indexed by task. The entry at task_count + fleet stands for
 * that fleet's depot. */
typedef struct {
    Run *run;
    Splitter splitter;
    int *modes, *next;
    int *tour;
    struct BestInsertion *insertions;
} Tours;

bool tours_init(Tours *tours, Run *run);
void tours_clear(Tours *tours);

/* Inserts the task wherever it adds least, in any tour (equation 1). */
void tours_insert(Tours *tours, int task);

/* The same tasks as the plan's routes, joined end to end at each depot. */
void tours_from_plan(Tours *tours, const Plan *plan);

/* Each of these replaces the plan, and is false if the run is cut short. */
bool tours_split(Tours *tours, Plan *plan);

/* InitH: every task goes to its nearest depot, the cheapest insertion always comes next, and the
 * tours are split. */
bool tours_construct(Tours *tours, Plan *plan);
