#pragma once

#include "graph/problem.h"

/* Lists the problem's tasks, modes and points. The first modes are the depots', in the instance's
 * order. False when memory runs out. */
bool tasks_compile(Problem *problem, const Deadline *deadline);

/* The tasks that touch each node, as a graph from nodes to tasks. */
bool tasks_by_node(Graph *touching, Arena *arena, const Problem *problem);
