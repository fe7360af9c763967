/* The two ant colonies of Kansou and Yassine 2009. In both, each ant orders all the tasks. */
#pragma once

#include "base/ranking.h"
#include "search/trails.h"

/* Equation 3: keeps the share `rho` of every trail, and lays 1 / cost along the sequences of the
 * `elite` cheapest ants. `ants` holds each one's cost and row in `sequences`, and gets sorted. */
void update_trails(Trails *trails, double rho, Ranked *ants, int ant_count, int elite,
                   const int *sequences, int length);
