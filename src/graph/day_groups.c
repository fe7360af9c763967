#include "graph/day_groups.h"

static bool share_item(const Task *a, const Task *b) {
    return a->is_stop == b->is_stop && a->item == b->item;
}

void day_groups_link(Problem *problem) {
    Task *tasks = problem->tasks;
    for (int first = 0, end = 0; first < problem->task_count; first = end) {
        while (end < problem->task_count && share_item(&tasks[first], &tasks[end]))
            end++;
        if (end - first == 1 || tasks[first].group.patterns.count < 2)
            continue;
        for (int task = first; task < end; task++)
            tasks[task].group = (DayGroup){tasks[first].group.patterns, task - first, end - first};
        problem->has_day_groups = true;
    }
}

/* The days on which the side that begins with a task has at least so many passes. */
static Days days_with_passes(const Task *tasks, int first, const Day *days, int passes) {
    Days reached = 0;
    uint8_t counts[MAX_DAYS] = {0};
    for (int task = first; task < first + tasks[first].passes; task++)
        if (days[task] != NONE && ++counts[days[task]] == passes)
            reached |= days_of_one(days[task]);
    return reached;
}

static Days used_days(const Problem *problem, int task, const Day *days) {
    const DayGroup *group = &problem->tasks[task].group;
    Days used = 0;
    for (int member = task - group->place; member < task - group->place + group->size; member++)
        used |= days[member] == NONE ? 0 : days_of_one(days[member]);
    return used;
}

/* All the days of the patterns that include these. */
static Days days_that_go_with(DayPatterns patterns, Days used) {
    Days days = 0;
    for (int i = 0; i < patterns.count; i++)
        days |= used & ~patterns.items[i] ? 0 : patterns.items[i];
    return days;
}

bool day_group_is_consistent(const Problem *problem, int task, const Day *days) {
    const Task *details = &problem->tasks[task];
    int first = task - details->group.place;
    for (int side = first; side < first + details->group.size; side += details->passes)
        if (days_with_passes(problem->tasks, side, days, details->daily_passes + 1))
            return false;
    return details->group.size == 0 ||
           days_that_go_with(details->group.patterns, used_days(problem, task, days));
}

Days task_open_days(const Problem *problem, int task, const Day *days) {
    const Task *details = &problem->tasks[task];
    if (details->group.size == 0)
        return (days_of_one(problem->day_count) - 1) & ~details->barred_days;
    return days_that_go_with(details->group.patterns, used_days(problem, task, days)) &
           ~days_with_passes(problem->tasks, task - details->pass, days, details->daily_passes);
}
