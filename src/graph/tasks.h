#pragma once

#include "graph/problem.h"

/* Lists the problem's tasks and what they ask for, but for those that the locked routes of
 * `earlier` serve. That may be NULL. False when memory runs out. */
bool tasks_compile(Problem *problem, const Solution *earlier, const Deadline *deadline);

/* The tasks that touch each node, as a graph from nodes to tasks. */
bool tasks_by_node(Graph *touching, Arena *arena, const Problem *problem);
