/* The patterns of days among which the search chooses for each task. */
#pragma once

#include "graph/problem.h"
#include "graph/services.h"

typedef struct {
    Problem *problem;
    const Services *services;
    Days working_days;
    DayPatterns by_frequency[MAX_DAYS + 1]; /* those that have been asked for so far */
} PatternFinder;

PatternFinder patterns_begin(Problem *problem, const Services *services);

/* Those of the task's patterns on whose days vehicles work, and of those the smallest; there may be
 * none. A task that a locked route serves gets just one, which is its earlier one if that will do.
 * The problem's arena fails when memory runs out. */
DayPatterns patterns_find(PatternFinder *finder, const Task *task);
