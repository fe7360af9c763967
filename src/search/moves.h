/* The classic local search on routes without facilities. Moves join a task to one of its
 * MAX_NEIGHBOURS nearest or to a depot, which in a small problem is every move. */
#pragma once

#include "search/run.h"
#include "search/strings.h"

enum {
    MOVE_FLIP = 1,    /* serve a task the other way */
    MOVE_TASK = 2,    /* to another place in any route */
    MOVE_PAIR = 4,    /* the same for two successive tasks */
    MOVE_REVERSE = 8, /* 2-opt within a route */
    MOVE_TAILS = 16,  /* 2-opt between two routes */
};

typedef struct {
    Run *run;
    Draft draft;
    int *places; /* by task, in its route */
    Load *loads; /* by task: of its route, up to and with it */
    int *strings[2];
} Improver;

bool improver_init(Improver *improver, Run *run);

/* Makes the plan the draft; there must be vehicles for it. */
void improver_load(Improver *improver, const Plan *plan);

/* Makes the first move of these kinds that saves and breaks no rule, until there is none or the run
 * is cut short. */
void improver_descend(Improver *improver, unsigned moves);
