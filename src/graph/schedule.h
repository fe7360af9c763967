/* The timing of a run of visits under time windows, in a form where two runs join in constant
 * time (Vidal, Crainic, Gendreau and Prins 2013). A late vehicle is set back to the window's close,
 * and the time that this takes away is the warp: a run keeps its windows if that is 0. */
#pragma once

#include "base/minmax.h"
#include "graph/problem.h"

typedef struct {
    Time duration; /* the least, waiting included */
    Time warp;
    Time earliest, latest; /* the starts that give this duration and warp */
} Schedule;

static inline Schedule schedule_join(Schedule first, Time travel, Schedule second) {
    Time offset = first.duration - first.warp + travel;
    Time wait = max_i64(second.earliest - offset - first.latest, 0);
    Time warp = max_i64(first.earliest + offset - second.latest, 0);
    return (Schedule){
        .duration = first.duration + travel + wait + second.duration,
        .warp = first.warp + warp + second.warp,
        .earliest = max_i64(second.earliest - offset, first.earliest) - wait,
        .latest = min_i64(second.latest - offset, first.latest) + warp,
    };
}

static inline bool schedule_has_window(Schedule schedule) {
    return schedule.earliest > 0 || schedule.latest < BOUNDLESS / 2;
}

static inline Schedule schedule_of_mode(const Problem *problem, const Mode *mode) {
    if (mode->kind != VISIT_TASK)
        return (Schedule){mode->time, 0, 0, BOUNDLESS};
    const Task *task = &problem->tasks[mode->task];
    /* Rounding can close a very short window before it opens. Then the vehicle must be there by
     * the close, and stays until the opening. */
    Time stay = max_i64(task->open - task->close, 0);
    return (Schedule){mode->time + stay, 0, task->open - stay, task->close};
}

/* Either end of a route. */
static inline Schedule schedule_of_shift(const Fleet *fleet) {
    return (Schedule){0, 0, fleet->open, fleet->close};
}

/* By how much a whole route breaks its windows, shift and longest duration. */
static inline Time schedule_lateness(Schedule route, const Fleet *fleet) {
    return route.warp + max_i64(route.duration - fleet->max_duration, 0);
}
