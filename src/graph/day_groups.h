/* The rule that binds the days of a DayGroup's tasks to each other. `days` is by task, and holds
 * the day on which each is served, or NONE. */
#pragma once

#include "graph/problem.h"

typedef int8_t Day;

/* Gives the tasks with a choice of patterns their groups. Call it once the tasks that cannot be
 * served are gone. */
void day_groups_link(Problem *problem);

/* Whether the days of those tasks of the group that are served can be completed to a pattern. */
bool day_group_is_consistent(const Problem *problem, int task, const Day *days);

/* The days on which a task that is not served could be, given those of the rest of its group. */
Days task_open_days(const Problem *problem, int task, const Day *days);
