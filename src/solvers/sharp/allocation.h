/* The fifteen ways of Page Carro 2017 to share the streets among the depots. */
#pragma once

#include "base/ranking.h"
#include "search/run.h"

/* Ends in NULL. */
extern const char *const ALLOCATIONS[];
enum { ALLOCATION_COUNT = 15 };

typedef struct {
    Run *run;
    int fleets, tasks;
    double bias;     /* of the geometric draw, where depots take turns */
    int *assignment; /* by task: its fleet */
    int *members;    /* a row of tasks for each fleet */
    int *sizes;
    Load *loads;
    double *distances; /* a row of fleets for each task: INFINITY where it is out of reach */
    Ranked *choices;   /* by fleet, for the task at hand */
    Ranked *rankings;  /* a row for each fleet: the tasks that it ranks */
    int *ranking_sizes;
} Allocation;

bool allocation_init(Allocation *allocation, Run *run, double bias);

/* Fills `assignment`; false if the run is cut short. */
bool allocate(Allocation *allocation, int strategy);
