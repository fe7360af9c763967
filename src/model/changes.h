#pragma once

#include "model/solution.h"

/* Counts the tasks that the earlier solution serves and the instance still has, but that the later
 * solution leaves out or serves in another route. Routes are matched greedily by the number of
 * tasks that they share. Returns NONE when memory runs out. */
int count_moved_tasks(const Instance *instance, const Solution *earlier, const Solution *later);
