/* The sentences that say why a task is left out. */

#include "graph/attempt.h"

static double user_time(const Problem *problem, Time time) {
    return (double)time / problem->paths.units.time.factor;
}

static const char *explain_way(const Problem *problem, const Task *task, Reason reason,
                               Arena *arena) {
    const Node *nodes = problem->instance->nodes;
    bool outward = reason == REASON_UNREACHABLE;
    bool by_facility = problem->facility_count && outward == problem->delivers;
    const char *place =
        task->is_stop
            ? arena_format(arena, "node %s", nodes[task->nodes[0]].label.id)
            : arena_format(arena, "the link between nodes %s and %s",
                           nodes[task->nodes[0]].label.id, nodes[task->nodes[1]].label.id);
    const char *through = by_facility ? " by way of a facility" : "";
    if (!place)
        return NULL;
    return outward
               ? arena_format(arena, "No vehicle can get from its depot to %s%s.", place, through)
               : arena_format(arena, "A vehicle can get to %s, but not from there to its depot%s.",
                              place, through);
}

static const char *explain_size(const Problem *problem, const Task *task, const Attempt *attempt,
                                Arena *arena) {
    const Vehicle *vehicle = &problem->instance->vehicles[attempt->fleet->vehicle];
    for (int kind = 0; !task->is_stop && kind < SIZE_KINDS; kind++) {
        double limit = problem->instance->links[task->item].max_size[kind];
        if (vehicle->size[kind] > limit)
            return arena_format(arena,
                                "Its max_%s is %.10g, and vehicle %s has a %s of %.10g. No vehicle "
                                "is small enough to serve it.",
                                SIZE_NAMES[kind], limit, vehicle->label.id, SIZE_NAMES[kind],
                                vehicle->size[kind]);
    }
    return arena_format(arena,
                        "Every way there and back passes a link that vehicle %s is too large for. "
                        "No vehicle is small enough to serve it.",
                        vehicle->label.id);
}

static const char *explain_skills(const Problem *problem, const Task *task, Arena *arena) {
    const char *list = "";
    for (int skill = 0; list && skill < problem->instance->skill_count; skill++)
        if (task->skills >> skill & 1)
            list = arena_format(arena, "%s%s\"%s\"", list, *list ? ", " : "",
                                problem->instance->skills[skill]);
    return list ? arena_format(arena, "No vehicle that can get there has all of the skills %s.",
                               list)
                : NULL;
}

static const char *explain_capacity(const Problem *problem, const Task *task,
                                    const Attempt *attempt, Arena *arena) {
    const Instance *instance = problem->instance;
    int dimension = attempt->dimension;
    const Vehicle *vehicle = &instance->vehicles[attempt->fleet->vehicle];
    const Depot *depot = &instance->depots[attempt->fleet->depot];
    bool depot_binds = depot->capacity[dimension] < vehicle->capacity[dimension];
    const char *which =
        problem->dimensions > 1 ? arena_format(arena, " (capacity %d)", dimension + 1) : "";
    if (!which)
        return NULL;
    return arena_format(arena, "Its demand of %.10g is more than the %.10g that %s %s can take%s.",
                        task_demand(instance, task)[dimension],
                        fmin(depot->capacity[dimension], vehicle->capacity[dimension]),
                        depot_binds ? "depot" : "vehicle",
                        depot_binds ? depot->label.id : vehicle->label.id, which);
}

static const char *explain_time(const Problem *problem, const Task *task, const Attempt *attempt,
                                Arena *arena) {
    const Vehicle *vehicle = &problem->instance->vehicles[attempt->fleet->vehicle];
    Window window = windows_span(task_need(problem->instance, task)->windows);
    if (attempt->arrival > task->close)
        return arena_format(
            arena,
            "Its window closes at %.10g, and vehicle %s gets there at %.10g at the earliest.",
            window.close, vehicle->label.id, user_time(problem, attempt->arrival));
    if (attempt->reason == REASON_TIME_WINDOW && problem->has_timetables)
        return arena_format(arena,
                            "Even alone, vehicle %s cannot fit it and the route's breaks into the "
                            "windows, the opening hours and the shift. It gets there at %.10g at "
                            "the earliest, and is %.10g late.",
                            vehicle->label.id, user_time(problem, attempt->arrival),
                            user_time(problem, (Time)attempt->miss));
    if (attempt->reason == REASON_TIME_WINDOW)
        return arena_format(arena,
                            "Its window opens at %.10g, so vehicle %s would be back at %.10g, and "
                            "its shift ends at %.10g.",
                            window.open, vehicle->label.id, user_time(problem, attempt->end),
                            vehicle->shift.close);
    return arena_format(
        arena, "A route that serves it lasts at least %.10g, and vehicle %s may be out for %.10g.",
        user_time(problem, attempt->duration), vehicle->label.id,
        fmin(vehicle->max_duration, vehicle->shift.close - vehicle->shift.open));
}

static const char *explain_choice(const Problem *problem, const Task *task, const Attempt *attempt,
                                  Arena *arena) {
    const Need *need = task_need(problem->instance, task);
    double alone = attempt->miss / problem->paths.units.cost.factor;
    if (task->optional)
        return arena_format(arena,
                            "No place was found that is worth its penalty of %.10g; a route for it "
                            "alone costs %.10g.",
                            need->penalty, alone);
    const Vehicle *vehicle = &problem->instance->vehicles[attempt->fleet->vehicle];
    const char *count = vehicle->count == UNLIMITED
                            ? ""
                            : arena_format(arena, " (%d at each of its depots)", vehicle->count);
    if (!count)
        return NULL;
    return arena_format(arena,
                        "Vehicle %s%s could %s alone for %.10g, but %s had the room or time for it "
                        "and its demand of %.10g.",
                        vehicle->label.id, count,
                        task->passes > 1 ? "make one of its passes" : "serve it", alone,
                        need->route ? "no route that may serve it" : "no route",
                        task_demand(problem->instance, task)[0]);
}

Unserved attempt_explain(const Problem *problem, const Task *task, const Attempt *attempt,
                         Arena *arena) {
    Unserved entry = {task->is_stop, task->item, task->direction, attempt->reason, NULL};
    if (attempt->reason == REASON_CLOSED)
        entry.detail = "The link is closed.";
    else if (attempt->reason <= REASON_NO_RETURN)
        entry.detail = explain_way(problem, task, attempt->reason, arena);
    else if (attempt->reason == REASON_TOO_LARGE)
        entry.detail = explain_size(problem, task, attempt, arena);
    else if (attempt->reason == REASON_SKILLS)
        entry.detail = explain_skills(problem, task, arena);
    else if (attempt->reason == REASON_OVER_CAPACITY)
        entry.detail = explain_capacity(problem, task, attempt, arena);
    else if (attempt->reason == REASON_DAYS)
        entry.detail =
            "Whichever days are chosen for it, on one of them no vehicle that can serve it works.";
    else if (attempt->reason <= REASON_OVER_DURATION)
        entry.detail = explain_time(problem, task, attempt, arena);
    else
        entry.detail = explain_choice(problem, task, attempt, arena);
    if (attempt->reason == REASON_FLEET_FULL && task->optional)
        entry.reason = REASON_SKIPPED;
    return entry;
}
