/* A re-plan searches first where the earlier plan was disturbed: around the tasks that it lacks,
 * and around closed streets. The rest of it was good already. */
#pragma once

#include "solvers/auto/district.h"

typedef struct {
    int *tasks; /* in the problem's order, which keeps near tasks together */
    int count;
    int next; /* counts on through all passes over them */
} Disturbed;

/* The decomposition must hold the earlier plan, before any task is added. Lists nothing if so much
 * is disturbed that the whole map should be searched. False when memory runs out. */
bool disturbed_init(Disturbed *disturbed, Arena *arena, const Decomposition *decomposition);

/* Adds the surroundings of the next disturbed tasks to a district, up to so many tasks. False if
 * they have all been searched often enough. */
bool disturbed_fill(Disturbed *disturbed, District *district, Decomposition *decomposition,
                    int most_tasks);
