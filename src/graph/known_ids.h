/* The ids by which the search tells routes apart. It needs them only for pinned tasks, and to count
 * the tasks that change route. */
#pragma once

#include "graph/problem.h"

/* `earlier` may be NULL. False when memory runs out. */
bool known_ids_compile(Problem *problem, const Solution *earlier);

/* NONE if the name is NULL or not among them. */
int known_ids_find(const KnownIds *ids, const char *name);
