/* Positions for an instance that has none, so that it can be drawn. */
#pragma once

#include "model/instance.h"

/* One for each node, such that distances resemble the least costs; NULL when memory runs out. The
 * same instance always gets the same layout. */
Position *lay_out(const Instance *instance, Arena *arena);
