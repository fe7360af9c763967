/* Moves strings of visits within a draft. */
#pragma once

#include "search/draft.h"

/* Modes, in the order in which they will be visited. */
typedef struct {
    int *modes;
    int count;
} String;

/* Part of a trip: the tasks between two visits. */
typedef struct {
    int after, before;
    int size;
    Load load; /* in the first dimension */
} Stretch;

/* The rest of a trip after a visit, and its beginning before one. */
Stretch draft_tail_after(const Draft *draft, int visit);
Stretch draft_head_before(const Draft *draft, int visit);

/* Reverses the order and the modes in place, as if the string were driven the other way round. */
void string_reverse(const Problem *problem, String string);

/* Removes the visits strictly between `after` and `before`, and lists them in `modes`. */
String string_cut(Draft *draft, int after, int before, int *modes);

/* Returns the last visit inserted, or `after`. */
int string_paste(Draft *draft, int after, String string);

/* Drops the facility visits. */
String string_of_tasks(const Problem *problem, String visits);

/* Removes the trip if it is empty, unless it is the one that must stay empty. Then closes the route
 * if that has no tasks. */
void tidy_trip(Draft *draft, int trip);

/* Removes a task, and with it the trip or the route that it leaves empty. */
void remove_task(Draft *draft, int task);
