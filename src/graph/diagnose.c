#include "graph/diagnose.h"

#include <assert.h>
#include <math.h>

#include "graph/quickest.h"
#include "graph/schedule.h"

/* Where times are rounded, a route for one task can seem this much later than it is. */
enum { ROUNDING_SLACK = 8 };

/* How a route for one task alone fares. Reasons are numbered in the order that they are tested, so
 * the higher one came closer; REASON_FLEET_FULL stands for a route that works. */
typedef struct {
    Reason reason;
    double miss; /* by how much it fails, or what the working route costs */
    const Fleet *fleet;
    int dimension; /* of the capacity that is too small */
    Time arrival, end, duration;
} Attempt;

static bool is_closer(const Attempt *a, const Attempt *b) {
    return a->reason > b->reason || (a->reason == b->reason && a->miss < b->miss);
}

static bool lacks_capacity(const Problem *problem, const Task *task, Attempt *attempt) {
    const Load *depot = problem->depot_capacities[attempt->fleet->depot].of;
    for (int dimension = 0; dimension < problem->dimensions; dimension++) {
        Load room = min_i64(attempt->fleet->capacity[dimension], depot[dimension]);
        if (task->demand[dimension] > room) {
            attempt->dimension = dimension;
            attempt->miss = (double)(task->demand[dimension] - room);
            return true;
        }
    }
    return false;
}

/* The way between two points, through a facility unless that is NULL. */
static Leg way(const Problem *problem, Oracle *oracle, int from, const Mode *facility, int to) {
    if (!facility)
        return oracle_leg(oracle, from, to);
    Leg in = oracle_leg(oracle, from, facility->entry);
    Leg out = oracle_leg(oracle, facility->exit, to);
    Leg leg = leg_add(in, out);
    bool exists = in.cost < problem_no_way(problem) && out.cost < problem_no_way(problem);
    return (Leg){exists ? leg.cost + facility->cost : NONE, leg.time + facility->time};
}

static bool way_exists(const Problem *problem, Leg leg, const Mode *facility) {
    return facility ? leg.cost != NONE : leg.cost < problem_no_way(problem);
}

static Attempt attempt_alone(const Problem *problem, Oracle *oracle, const Fleet *fleet,
                             const Mode *mode, const Mode *facility) {
    const Task *task = &problem->tasks[mode->task];
    const Mode *loading = problem->delivers ? facility : NULL;
    const Mode *unloading = problem->delivers ? NULL : facility;
    Leg out = way(problem, oracle, problem->modes[fleet->start].exit, loading, mode->entry);
    Leg home = way(problem, oracle, mode->exit, unloading, problem->modes[fleet->end].entry);
    Schedule shift = schedule_of_shift(fleet);
    Schedule route = schedule_join(schedule_join(shift, out.time, schedule_of_mode(problem, mode)),
                                   home.time, shift);
    Attempt attempt = {
        .fleet = fleet, .arrival = fleet->open + out.time, .duration = route.duration};
    attempt.end = max_i64(attempt.arrival, task->open) + mode->time + home.time;
    bool is_bound = oracle->paths->network.profile == PROFILE_BOUND;
    Time slack = is_bound && !problem->paths.units.time.exact ? ROUNDING_SLACK : 0;
    /* If the route is too long whenever it starts, the window is not the reason. */
    bool too_long = out.time + mode->time + home.time > fleet->max_duration;

    if (!way_exists(problem, out, loading))
        attempt.reason = REASON_UNREACHABLE;
    else if (!way_exists(problem, home, unloading))
        attempt.reason = REASON_NO_RETURN;
    else if (!fleet_has_skills(fleet, task->skills))
        attempt.reason = REASON_SKILLS;
    else if (lacks_capacity(problem, task, &attempt))
        attempt.reason = REASON_OVER_CAPACITY;
    else if (schedule_lateness(route, fleet) <= slack)
        attempt.reason = REASON_FLEET_FULL;
    else if (attempt.arrival > task->close || (task_has_window(task) && !too_long))
        attempt.reason = REASON_TIME_WINDOW;
    else
        attempt.reason = REASON_OVER_DURATION;

    if (attempt.reason == REASON_FLEET_FULL)
        attempt.miss = (double)(fleet->fixed_cost + out.cost + mode->cost + home.cost);
    else if (attempt.reason > REASON_OVER_CAPACITY)
        attempt.miss = (double)schedule_lateness(route, fleet);
    return attempt;
}

/* With `any`, the first route that works will do. */
static Attempt closest_attempt(const Problem *problem, Oracle *oracle, const Task *task, bool any) {
    Attempt closest = {.reason = REASON_UNREACHABLE, .miss = INFINITY};
    const Mode *facilities = &problem->modes[problem->first_facility_mode];
    for (int fleet = 0; fleet < problem->fleet_count; fleet++) {
        for (int mode = task->first_mode; mode < task->first_mode + task->mode_count; mode++) {
            for (int site = 0; site < max_int(problem->facility_count, 1); site++) {
                Attempt attempt =
                    attempt_alone(problem, oracle_for(oracle, problem->fleets[fleet].profile),
                                  &problem->fleets[fleet], &problem->modes[mode],
                                  problem->facility_count ? &facilities[site] : NULL);
                if (is_closer(&attempt, &closest))
                    closest = attempt;
                if (any && closest.reason == REASON_FLEET_FULL)
                    return closest;
            }
        }
    }
    return closest;
}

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
                        task_need(instance, task)->demand[dimension],
                        fmin(depot->capacity[dimension], vehicle->capacity[dimension]),
                        depot_binds ? "depot" : "vehicle",
                        depot_binds ? depot->label.id : vehicle->label.id, which);
}

static const char *explain_time(const Problem *problem, const Task *task, const Attempt *attempt,
                                Arena *arena) {
    const Vehicle *vehicle = &problem->instance->vehicles[attempt->fleet->vehicle];
    Window window = task_need(problem->instance, task)->window;
    if (attempt->arrival > task->close)
        return arena_format(
            arena,
            "Its window closes at %.10g, and vehicle %s gets there at %.10g at the earliest.",
            window.close, vehicle->label.id, user_time(problem, attempt->arrival));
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
                        "Vehicle %s%s could serve it alone for %.10g, but no route had the room or "
                        "time for it and its demand of %.10g.",
                        vehicle->label.id, count, alone, need->demand[0]);
}

static Unserved explain(const Problem *problem, const Task *task, const Attempt *attempt,
                        Arena *arena) {
    Unserved entry = {task->is_stop, task->item, task->direction, attempt->reason, NULL};
    if (attempt->reason <= REASON_NO_RETURN)
        entry.detail = explain_way(problem, task, attempt->reason, arena);
    else if (attempt->reason == REASON_SKILLS)
        entry.detail = explain_skills(problem, task, arena);
    else if (attempt->reason == REASON_OVER_CAPACITY)
        entry.detail = explain_capacity(problem, task, attempt, arena);
    else if (attempt->reason <= REASON_OVER_DURATION)
        entry.detail = explain_time(problem, task, attempt, arena);
    else
        entry.detail = explain_choice(problem, task, attempt, arena);
    if (attempt->reason == REASON_FLEET_FULL && task->optional)
        entry.reason = REASON_SKIPPED;
    return entry;
}

/* The entry says only that no place was found for the task, since a place may exist. */
static Unserved explain_doubt(const Task *task, const char *detail) {
    return (Unserved){task->is_stop, task->item, task->direction,
                      task->optional ? REASON_SKIPPED : REASON_FLEET_FULL, detail};
}

typedef struct {
    Problem *problem;
    const Options *options;
    const Deadline *deadline;
    Arena scratch;
    Oracle cheapest;
    Paths bounds; /* worked out when the first task needs them */
    Oracle optimistic;
    Oracle *only_profile;
    int doubtful;
} Diagnosis;

static bool prepare_bounds(Diagnosis *diagnosis, Faults *faults) {
    if (diagnosis->only_profile)
        return true;
    diagnosis->only_profile = &diagnosis->optimistic;
    diagnosis->optimistic =
        (Oracle){.paths = &diagnosis->bounds, .profiles = &diagnosis->only_profile};
    return quickest_time_bounds(&diagnosis->bounds, &diagnosis->scratch, diagnosis->problem,
                                options_cores(diagnosis->options), diagnosis->deadline, faults);
}

/* For a task that no route on least-cost paths serves alone. Returns whether the problem keeps it.
 */
static bool keeps_doubtful(Diagnosis *diagnosis, const Task *task) {
    Problem *problem = diagnosis->problem;
    Attempt attempt = closest_attempt(problem, &diagnosis->optimistic, task, true);
    if (attempt.reason == REASON_FLEET_FULL && !diagnosis->options->published) {
        diagnosis->doubtful++;
        return true;
    }
    problem->unservable[problem->unservable_count++] =
        attempt.reason != REASON_FLEET_FULL
            ? explain(problem, task, &attempt, &problem->arena)
            : explain_doubt(task,
                            "No route on least-cost paths can serve it alone, and this solver "
                            "tries no other; auto may serve it.");
    return false;
}

static bool remove_unservable(Diagnosis *diagnosis, Faults *faults) {
    Problem *problem = diagnosis->problem;
    int kept = 0;
    for (int i = 0; i < problem->task_count && !deadline_cancelled(diagnosis->deadline); i++) {
        Task task = problem->tasks[i];
        bool works =
            closest_attempt(problem, &diagnosis->cheapest, &task, true).reason == REASON_FLEET_FULL;
        if (!works && !prepare_bounds(diagnosis, faults))
            return false;
        bool keeps = works || keeps_doubtful(diagnosis, &task);
        for (Mode *mode = &problem->modes[task.first_mode];
             mode < &problem->modes[task.first_mode + task.mode_count]; mode++) {
            mode->kind = keeps ? VISIT_TASK : VISIT_UNUSED;
            mode->task = keeps ? kept : NONE;
        }
        if (keeps)
            problem->tasks[kept++] = task;
    }
    problem->task_count = kept;
    return !problem->arena.failed || fail_memory(faults);
}

bool diagnose_unservable(Problem *problem, const Options *options, const Deadline *deadline,
                         int *doubtful, Faults *faults) {
    assert(problem->profile_count == 1);
    Diagnosis diagnosis = {problem, options, deadline};
    problem->unservable = ARENA_NEW(&problem->arena, Unserved, problem->task_count);
    bool done =
        problem->unservable && problem_init_oracle(problem, &diagnosis.cheapest, &diagnosis.scratch)
            ? remove_unservable(&diagnosis, faults)
            : fail_memory(faults);
    *doubtful = diagnosis.doubtful;
    arena_free(&diagnosis.scratch);
    return done;
}

Unserved diagnose_left_out(const Problem *problem, Oracle *oracle, int task, Arena *arena) {
    Attempt attempt = closest_attempt(problem, oracle, &problem->tasks[task], false);
    if (attempt.reason != REASON_FLEET_FULL)
        return explain_doubt(
            &problem->tasks[task],
            "No route was found for it, not even for it alone, but none is ruled out.");
    return explain(problem, &problem->tasks[task], &attempt, arena);
}
