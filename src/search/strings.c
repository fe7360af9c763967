#include "search/strings.h"

static void count_task(const Draft *draft, Stretch *stretch, int task) {
    stretch->size++;
    stretch->load += draft->problem->tasks[task].demand[0];
}

Stretch draft_tail_after(const Draft *draft, int visit) {
    Stretch tail = {.after = visit, .before = draft->visits[visit].next};
    for (; draft_is_task(draft, tail.before); tail.before = draft->visits[tail.before].next)
        count_task(draft, &tail, tail.before);
    return tail;
}

Stretch draft_head_before(const Draft *draft, int visit) {
    Stretch head = {.after = draft->visits[visit].previous, .before = visit};
    for (; draft_is_task(draft, head.after); head.after = draft->visits[head.after].previous)
        count_task(draft, &head, head.after);
    return head;
}

void string_reverse(const Problem *problem, String string) {
    for (int i = 0, j = string.count - 1; i <= j; i++, j--) {
        int mode = string.modes[i];
        string.modes[i] = problem->modes[string.modes[j]].reverse;
        string.modes[j] = problem->modes[mode].reverse;
    }
}

String string_cut(Draft *draft, int after, int before, int *modes) {
    String string = {modes, 0};
    for (int visit = draft->visits[after].next; visit != before; visit = draft->visits[visit].next)
        modes[string.count++] = draft->visits[visit].mode;
    /* From the front, so that no facility visit has many tasks to hand on. */
    for (int visit = draft->visits[after].next; visit != before; visit = draft->visits[after].next)
        draft_remove(draft, visit);
    return string;
}

int string_paste(Draft *draft, int after, String string) {
    for (int i = 0; i < string.count; i++)
        after = draft_insert(draft, after, string.modes[i]);
    return after;
}

String string_of_tasks(const Problem *problem, String visits) {
    String tasks = {visits.modes, 0};
    for (int i = 0; i < visits.count; i++)
        if (problem_is_task(problem, visits.modes[i]))
            tasks.modes[tasks.count++] = visits.modes[i];
    return tasks;
}

void tidy_trip(Draft *draft, int trip) {
    if (draft->trips[trip].size > 0 || !draft_trip_takes_tasks(draft, trip))
        return;
    int route = draft->trips[trip].route;
    int opener = draft_opener(draft, trip);
    int closer = draft->visits[opener].next;
    if (draft_is_facility(draft, opener) && draft_is_facility(draft, closer))
        draft_remove(draft,
                     draft_saving(draft, opener) > draft_saving(draft, closer) ? opener : closer);
    else if (draft->problem->facility_count)
        draft_remove(draft, draft_is_facility(draft, opener) ? opener : closer);
    if (draft->routes[route].size == 0)
        draft_close_route(draft, route);
}

void remove_task(Draft *draft, int task) {
    int trip = draft->visits[task].trip;
    draft_remove(draft, task);
    tidy_trip(draft, trip);
}
