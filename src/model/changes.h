#pragma once

#include "model/solution.h"

/* Of the tasks that the earlier solution serves and the instance still has, how many the later one
 * leaves out or serves in another route. Routes are paired off by the tasks that they share, most
 * first. NONE when memory runs out. */
int count_moved_tasks(const Instance *instance, const Solution *earlier, const Solution *later);
