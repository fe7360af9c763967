#include "search/draft_rules.h"

#include <assert.h>

static int priority_up_to(const Draft *draft, int visit) {
    for (; visit != NONE; visit = draft->visits[visit].previous)
        if (draft_is_task(draft, visit) && draft->problem->tasks[visit].last_priority)
            return draft->problem->tasks[visit].last_priority;
    return 0;
}

static int priority_from(const Draft *draft, int visit) {
    for (; visit != NONE; visit = draft->visits[visit].next)
        if (draft_is_task(draft, visit) && draft->problem->tasks[visit].first_priority)
            return draft->problem->tasks[visit].first_priority;
    return 0;
}

int draft_priority_falls(const Draft *draft, int task, int previous, int next) {
    const Task *details = &draft->problem->tasks[task];
    if (!details->first_priority)
        return 0;
    int before = priority_up_to(draft, previous);
    int after = priority_from(draft, next);
    return priority_falls(before, details->first_priority) +
           priority_falls(details->last_priority, after) - priority_falls(before, after);
}

bool draft_may_rename(const Draft *draft, int route, int id) {
    int holder = draft->holders[id];
    if (route != NONE && holder == route)
        return true;
    return !draft->problem->route_ids.is_taken[id] &&
           (route == NONE || draft->routes[route].pinned == 0) &&
           (holder == NONE || draft->routes[holder].pinned == 0);
}

int draft_id_for(const Draft *draft, const Task *task) {
    int id = task->earlier_route;
    if (task->pin != NONE || id == NONE)
        return task->pin;
    return draft->holders[id] == NONE && !draft->problem->route_ids.is_taken[id] ? id : NONE;
}

static int unchanged_in(const Draft *draft, int route) {
    return route == NONE ? 0 : draft->routes[route].unchanged;
}

int draft_changes_of_joining(const Draft *draft, const Task *task, int route) {
    int id = route == NONE ? NONE : draft->routes[route].id;
    if (task->pin == NONE || task->pin == id)
        return task_changes(task, route == NONE ? draft_id_for(draft, task) : id);
    return task_changes(task, task->pin) + unchanged_in(draft, route) +
           unchanged_in(draft, draft->holders[task->pin]);
}

void draft_count_day(Draft *draft, int index, int day, int sign) {
    const Problem *problem = draft->problem;
    const Task *task = &problem->tasks[index];
    draft->totals.changes += (int64_t)sign * task_day_changes(task, day);
    if (task->group.size > 0)
        draft->totals.broken -= !day_group_is_consistent(problem, index, draft->task_days);
    draft->task_days[index] = (Day)(sign > 0 ? day : NONE);
    if (task->group.size > 0)
        draft->totals.broken += !day_group_is_consistent(problem, index, draft->task_days);
}

void draft_count_identity(Draft *draft, int index, const Task *task, int sign) {
    DraftRoute *route = &draft->routes[index];
    int changes = task_changes(task, route->id);
    draft->totals.changes += (int64_t)sign * changes;
    route->unchanged += sign * (task->changes - changes);
    if (task->pin != NONE && task->pin == route->id)
        route->pinned += sign;
    else if (task->pin != NONE)
        draft->totals.broken += sign;
}

static void count_identities(Draft *draft, int route, int sign) {
    for (int at = draft_start(draft, route); at != NONE; at = draft->visits[at].next)
        if (draft_is_task(draft, at))
            draft_count_identity(draft, route, &draft->problem->tasks[at], sign);
}

void draft_set_id(Draft *draft, int route, int id) {
    assert(id == NONE || draft->holders[id] == NONE);
    count_identities(draft, route, -1);
    if (draft->routes[route].id != NONE)
        draft->holders[draft->routes[route].id] = NONE;
    draft->routes[route].id = id;
    if (id != NONE)
        draft->holders[id] = route;
    count_identities(draft, route, 1);
}

void draft_count_left_out(Draft *draft, int index, int sign) {
    const Task *task = &draft->problem->tasks[index];
    Totals *totals = &draft->totals;
    if (sign > 0)
        subset_add(&draft->left_out, index);
    else
        subset_remove(&draft->left_out, index);
    totals->missing += task->pass == 0 ? sign * task->importance : 0;
    totals->cost += sign * task->penalty;
    draft->penalties += sign * task->penalty;
    totals->changes += (int64_t)sign * (task->changes + task->day_changes);
    totals->broken += sign * task->must_stay - draft_has_some_passes_left_out(draft, index);
    draft->passes_left_out[index - task->pass] += sign;
    totals->broken += draft_has_some_passes_left_out(draft, index);
}
