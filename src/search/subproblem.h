/* Some routes of a large plan, as a small problem with a table of paths of its own. Consecutive
 * tasks of a route may be folded into one task, so the search spends its time on the unfolded
 * tasks, and moves a long string as quickly as a single task. */
#pragma once

#include "search/plan.h"

/* The part of a plan that a subproblem is made of, in the whole problem's terms. */
typedef struct {
    Plan routes; /* which are feasible */
    bool *folds; /* by visit: it stays right behind the one before; a fold begins and ends with a
                    task */
    bool *keeps_day; /* by visit: its task may not go to another day. The others bring their whole
                        groups. */
    int *left_out;
    int left_out_count;
    int *spare_vehicles; /* by Fleet.owner, beside those that drive the routes */
    Loads *depot_rooms;  /* by Fleet.depot_day, with the routes' own loads */
    Cost *fixed_costs;   /* by fleet, in place of its own */
    bool *taken_ids;     /* by id: its routes may not have it */
    int profile_count;   /* the routes may use so many of the first profiles */
    double time_cost;    /* for a unit of driving and serving, on top of the cost */
} PlanPart;

typedef struct {
    Problem problem; /* its arena holds all that changes from one part to the next */
    Oracle oracle;
    Plan plan; /* the part's routes */

    /* The whole problem's modes that mode m stands for are strings[first[m]] up to the next's. */
    int *first, *strings;
    int *whole_points; /* by point */
    double time_cost;

    const Problem *whole;
    Oracle *whole_oracle;
    int *task_for, *point_for; /* by the whole's task and point: the subproblem's, plus one */
    int32_t *cells;            /* of the tables; they are kept, since new memory is slow */
    size_t cell_count;
    Arena table_arena;
} Subproblem;

/* The whole problem must be one for which table_part_is_quick. The subproblem must not move
 * afterwards. Call subproblem_free either way. */
bool subproblem_init(Subproblem *subproblem, Arena *arena, const Problem *whole, Oracle *oracle);
void subproblem_free(Subproblem *subproblem);

/* Replaces the subproblem with that of the part. False when memory runs out. */
bool subproblem_build(Subproblem *subproblem, const PlanPart *part);

/* Writes a plan of the subproblem in the whole problem's modes. */
void subproblem_unfold(const Subproblem *subproblem, const Plan *folded, Plan *plan);
