/* A least-cost perfect matching in a complete graph, by Edmonds's blossom method. */
#pragma once

#include "base/deadline.h"
#include "graph/units.h"

/* `costs` is a symmetric matrix for an even number of vertices. Writes each one's mate. False if
 * the deadline passes or the arena fails. */
bool match_perfectly(const Cost *costs, int count, int *mates, Arena *arena,
                     const Deadline *deadline);
