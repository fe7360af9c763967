/* The ways to make each visit, and the points where they begin and end. */
#pragma once

#include "graph/problem.h"

/* Lists the modes and points. The first modes are the depots', in the instance's order, and then,
 * if some routes are open, the one where those end. False when memory runs out. */
bool modes_compile(Problem *problem);

/* Gives each profile of least-cost paths its modes, with its costs and times, and bars it from the
 * links that its vehicles do not fit. False when memory runs out. */
bool modes_price(Problem *problem);
