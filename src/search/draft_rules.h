/* The rules on which route serves a task, and in what order. A draft counts each breach as broken:
 * a vehicle that may not serve a task, a priority that falls, a pinned task in another route, and a
 * task that is left out but must stay, or has only some of its passes left out. */
#pragma once

#include "search/draft.h"

/* How many more times the priority falls with the task between these two visits than without it. */
int draft_priority_falls(const Draft *draft, int task, int previous, int next);

/* Whether a route could have an id without harm to any pinned task. The route is NONE for a new
 * one. */
bool draft_may_rename(const Draft *draft, int route, int id);

/* How many tasks, at most, change route when a task joins this one, which takes any id that the
 * task needs. */
int draft_changes_of_joining(const Draft *draft, const Task *task, int route);

/* The id that suits a new route for the task: the one that it is pinned to, or its earlier one if
 * that is free. */
int draft_id_for(const Draft *draft, const Task *task);

static inline bool draft_has_some_passes_left_out(const Draft *draft, int task) {
    const Task *details = &draft->problem->tasks[task];
    int left_out = details->passes > 1 ? draft->passes_left_out[task - details->pass] : 0;
    return left_out > 0 && left_out < details->passes;
}

/* The rest keeps the totals, and is only for the draft's own files. A sign of -1 takes a count
 * back. */
void draft_count_identity(Draft *draft, int index, const Task *task, int sign);
void draft_count_left_out(Draft *draft, int index, int sign);
void draft_set_id(Draft *draft, int route, int id);
