/* Finds how many passes a route of a later plan has in common with each route of an earlier one. */
#pragma once

#include "model/route_ids.h"

/* The passes that one earlier route gave to one task. */
typedef struct {
    int route, passes;
    int next;             /* the task's next share, plus one */
    int matched, matcher; /* how many of the passes the later route `matcher` also makes */
} Share;

typedef struct {
    Arena arena;
    const Instance *instance;
    const Solution *earlier, *later;
    RouteIds earlier_ids;
    Share *shares;
    int *first_share; /* by task slot, plus one */
    int *common;      /* by earlier route, for the later route that was last compared */
    int *partners;    /* the earlier routes for which that is not 0 */
    int partner_count;
} Comparison;

/* False when memory runs out. The caller frees the arena in either case. */
bool comparison_init(Comparison *comparison, const Instance *instance, const Solution *earlier,
                     const Solution *later);

/* Sets `common` and `partners` for a later route. Each may be compared only once. */
void compare_route(Comparison *comparison, int route);

typedef struct {
    int on[MAX_DAYS];
    int on_lost_days, without_day; /* of the routes whose day is NONE */
} DayPasses;

/* How many passes the earlier routes gave to a task. */
DayPasses count_earlier_passes(const Comparison *comparison, size_t slot);
