/* SHARP: the savings method for two-way streets. It starts from a route for each street, and joins
 * routes at pairs of points in the order of what that saves. */
#pragma once

#include "search/run.h"

typedef struct {
    Cost amount;
    int a, b; /* points; they may be the same */
} Saving;

/* Each street has two ends: 2 * task is where its first mode begins, and 2 * task + 1 is the other.
 * An end is free while it is also the end of a route. */
typedef struct {
    Run *run;
    int fleet;
    int *tasks;
    int task_count;
    Saving *savings; /* largest first */
    int saving_count;

    int *points, *first_end; /* those in use; by point, its free ends, plus one */
    int point_count;
    int *next_end;
    int *joined; /* by end: the end that it is joined to, or NONE */
    int *far;    /* by free end: the other end of its route */
    Load *loads; /* by free end: the load of its route */
    int *order;
} Savings;

bool savings_init(Savings *savings, Run *run);

/* Lists the savings for the tasks with this fleet in `assignment`, among those given. False if the
 * run is cut short. */
bool savings_prepare(Savings *savings, const int *tasks, int count, const int *assignment,
                     int fleet);

/* Appends the routes. The next saving is drawn from those left by a geometric distribution with the
 * parameter `bias`; 1 always takes the largest. */
void savings_build(Savings *savings, double bias, Plan *plan);

/* A position below `count`, where each is (1 - bias) times as likely as the one before. */
int geometric_position(Random *random, double bias, int count);
