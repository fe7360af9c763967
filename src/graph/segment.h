/* A summary of consecutive visits, from which the rules of a route can be judged. Two summaries
 * join in constant time (Vidal, Crainic, Gendreau and Prins 2014). A new rule adds its part here:
 * a member, how a single visit sets it, how two segments combine it, and when a route keeps it. */
#pragma once

#include "graph/schedule.h"

typedef struct {
    int entry, exit; /* points */
    Cost cost;
    Time busy; /* driving and working */
    Schedule schedule;
    Loads load;       /* of all its tasks */
    Loads head, tail; /* before its first facility visit, and after its last */
    Loads peak;       /* of its heaviest trip */
    uint64_t skills;  /* that its tasks need */
    Profiles barred;
    Days barred_days;
    int first_priority, last_priority; /* of those of its tasks that have one; else 0 */
    int pin;                           /* the route that its tasks are pinned to, or NONE */
    bool visits_facility;
    bool broken; /* there is no way between two of its visits, or no route may serve its tasks in
                    this order */
} Segment;

static inline Segment segment_of_mode(const Problem *problem, const Mode *mode) {
    Segment segment = {mode->entry,
                       mode->exit,
                       mode->cost,
                       mode->time,
                       schedule_of_mode(problem, mode),
                       .pin = NONE,
                       .visits_facility = mode->kind == VISIT_FACILITY};
    if (mode->kind == VISIT_TASK) {
        const Task *task = &problem->tasks[mode->task];
        for (int dimension = 0; dimension < MAX_DIMENSIONS; dimension++)
            segment.load.of[dimension] = task->demand[dimension];
        segment.head = segment.tail = segment.peak = segment.load;
        segment.skills = task->skills;
        segment.barred = task->barred;
        segment.barred_days = task->barred_days;
        segment.first_priority = task->first_priority;
        segment.last_priority = task->last_priority;
        segment.pin = task->pin;
    }
    return segment;
}

/* The start of one of the fleet's routes, which carries its fixed cost. */
static inline Segment segment_of_start(const Problem *problem, const Fleet *fleet) {
    const Mode *depot = &problem->modes[fleet->start];
    return (Segment){depot->entry, depot->exit, fleet->fixed_cost, 0, schedule_of_shift(fleet),
                     .pin = NONE};
}

static inline Segment segment_of_end(const Problem *problem, const Fleet *fleet) {
    const Mode *depot = &problem->modes[fleet->end];
    return (Segment){depot->entry, depot->exit, 0, 0, schedule_of_shift(fleet), .pin = NONE};
}

static inline bool priority_falls(int before, int after) {
    return after > 0 && after < before;
}

static inline void segment_join_tasks(Segment *segment, const Segment *next) {
    segment->skills |= next->skills;
    segment->barred |= next->barred;
    segment->barred_days |= next->barred_days;
    segment->broken |= priority_falls(segment->last_priority, next->first_priority) ||
                       (segment->pin != NONE && next->pin != NONE && segment->pin != next->pin);
    segment->first_priority =
        segment->first_priority ? segment->first_priority : next->first_priority;
    segment->last_priority = next->last_priority ? next->last_priority : segment->last_priority;
    segment->pin = max_int(segment->pin, next->pin);
}

/* Extends the segment by a deadhead and the segment that this leads to. */
static inline void segment_join(const Problem *problem, Segment *segment, Leg deadhead,
                                const Segment *next) {
    segment->exit = next->exit;
    segment->cost += deadhead.cost + next->cost;
    segment->busy += deadhead.time + next->busy;
    segment->schedule = schedule_join(segment->schedule, deadhead.time, next->schedule);
    for (int dimension = 0; dimension < problem->dimensions; dimension++) {
        Load joined = segment->tail.of[dimension] + next->head.of[dimension];
        segment->load.of[dimension] += next->load.of[dimension];
        segment->peak.of[dimension] =
            max_i64(max_i64(segment->peak.of[dimension], next->peak.of[dimension]), joined);
        if (!segment->visits_facility)
            segment->head.of[dimension] = joined;
        segment->tail.of[dimension] = next->visits_facility ? next->tail.of[dimension] : joined;
    }
    segment_join_tasks(segment, next);
    segment->visits_facility |= next->visits_facility;
    segment->broken |= next->broken || deadhead.cost >= problem_no_way(problem);
}

/* The same, by the oracle's path between the two. */
static inline void segment_drive_to(const Problem *problem, Oracle *oracle, Segment *segment,
                                    const Segment *next) {
    segment_join(problem, segment, oracle_leg(oracle, segment->exit, next->entry), next);
}

static inline void segment_add_visit(const Problem *problem, Oracle *oracle, Segment *segment,
                                     int mode) {
    Segment visit = segment_of_mode(problem, &oracle->modes[mode]);
    segment_drive_to(problem, oracle, segment, &visit);
}

/* The cost of a segment that runs from the fleet's start to its end. */
static inline Cost segment_route_cost(const Segment *route, const Fleet *fleet) {
    return route->cost + fleet_cost_of_time(fleet, route->busy, route->schedule.duration);
}

/* Whether a vehicle of the fleet can drive such a segment. If the problem has timetables, its
 * schedule must come from one. */
static inline bool segment_fits(const Problem *problem, const Segment *route, const Fleet *fleet) {
    bool fits = !route->broken &&
                fleet_may_serve(fleet, route->skills, route->barred, route->barred_days) &&
                schedule_lateness(route->schedule, fleet) == 0;
    for (int dimension = 0; dimension < problem->dimensions; dimension++)
        fits &= route->peak.of[dimension] <= fleet->capacity[dimension];
    return fits;
}
