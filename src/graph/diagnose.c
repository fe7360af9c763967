#include "graph/diagnose.h"

#include <assert.h>
#include <string.h>

#include "graph/attempt.h"
#include "graph/profiles.h"

#define EVERY_DAY UINT64_MAX

/* The entry says only that no place was found for the task, since a place may exist. */
static Unserved explain_doubt(const Task *task, const char *detail) {
    return (Unserved){task->is_stop, task->item, task->direction,
                      task->optional ? REASON_SKIPPED : REASON_FLEET_FULL, detail};
}

typedef struct {
    Problem *problem;
    const Options *options;
    const Deadline *deadline;
    Faults *faults;
    Arena scratch;
    Oracle cheapest;
    /* Bounds on the paths of the vehicles as they are; the same as if they had no size; and their
     * quickest paths then. Each is worked out when the first task needs it. */
    Oracle *optimistic, *optimistic_without_size, *quickest_without_size;
    bool has_days_off;
    int doubtful;
} Diagnosis;

/* Sets `result` unless it is set already. False with faults. */
static bool find_paths(Diagnosis *diagnosis, PathProfile profile, bool keeps_size,
                       Oracle **result) {
    if (*result)
        return true;
    const Problem *problem = diagnosis->problem;
    Arena *arena = &diagnosis->scratch;
    Oracle *oracles = ARENA_NEW(arena, Oracle, problem->profile_count);
    Oracle **profiles = ARENA_NEW(arena, Oracle *, problem->profile_count);
    Paths *paths = ARENA_NEW(arena, Paths, problem->profile_count);
    Vehicle *vehicles = ARENA_NEW(arena, Vehicle, problem->profile_count);
    bool found = !arena->failed || fail_memory(diagnosis->faults);
    for (int i = 0; found && i < problem->profile_count; i++) {
        vehicles[i] = *problem->profiles[i]->network.vehicle;
        if (!keeps_size)
            memset(vehicles[i].size, 0, sizeof vehicles[i].size);
        oracles[i] =
            (Oracle){.paths = &paths[i], .modes = problem->profile_modes[i], .profiles = profiles};
        profiles[i] = &oracles[i];
        found = profiles_hub_trees(&paths[i], arena, problem, &vehicles[i], profile,
                                   options_cores(diagnosis->options), diagnosis->deadline,
                                   diagnosis->faults);
    }
    *result = oracles;
    return found;
}

static bool has_sizes(const Problem *problem) {
    for (int i = 0; i < problem->profile_count; i++)
        for (int kind = 0; kind < SIZE_KINDS; kind++)
            if (problem->profiles[i]->network.vehicle->size[kind] > 0)
                return true;
    return false;
}

static bool has_pattern_within(const Problem *problem, const Task *task, Days possible) {
    Days patterns[MAX_DAY_PATTERNS];
    return need_list_patterns(problem->instance, task_need(problem->instance, task), 0, possible,
                              patterns) > 0;
}

static Days days_with_a_route(const Problem *problem, Oracle *oracle, const Task *task) {
    Days days = 0;
    for (int day = 0; day < problem->day_count; day++)
        if (attempt_closest(problem, oracle, task, days_of_one(day), true).reason ==
            REASON_FLEET_FULL)
            days |= days_of_one(day);
    return days;
}

/* Replaces the failure of an attempt that size may have caused. Size is the reason only if a
 * smaller vehicle has a route; another reason is given if it would hold for that one too. False
 * with faults. */
static bool try_without_size(Diagnosis *diagnosis, const Task *task, Attempt *attempt) {
    const Problem *problem = diagnosis->problem;
    if (!find_paths(diagnosis, PROFILE_BOUND, false, &diagnosis->optimistic_without_size))
        return false;
    Attempt bound =
        attempt_closest(problem, diagnosis->optimistic_without_size, task, EVERY_DAY, true);
    if (bound.reason != REASON_FLEET_FULL) {
        *attempt = bound;
        return true;
    }
    if (!find_paths(diagnosis, PROFILE_QUICKEST, false, &diagnosis->quickest_without_size))
        return false;
    Attempt real =
        attempt_closest(problem, diagnosis->quickest_without_size, task, EVERY_DAY, true);
    if (real.reason == REASON_FLEET_FULL && diagnosis->has_days_off &&
        !has_pattern_within(problem, task,
                            days_with_a_route(problem, diagnosis->quickest_without_size, task)))
        attempt->reason = REASON_DAYS;
    else if (real.reason == REASON_FLEET_FULL)
        *attempt = (Attempt){.reason = REASON_TOO_LARGE, .fleet = real.fleet};
    else if (attempt->reason == REASON_TOO_LARGE)
        attempt->reason = REASON_UNREACHABLE;
    return true;
}

/* The attempt that no route can beat. False with faults. */
static bool best_conceivable(Diagnosis *diagnosis, const Task *task, Attempt *attempt) {
    const Problem *problem = diagnosis->problem;
    if (!find_paths(diagnosis, PROFILE_BOUND, true, &diagnosis->optimistic))
        return false;
    *attempt = attempt_closest(problem, diagnosis->optimistic, task, EVERY_DAY, true);
    return attempt->reason > REASON_TOO_LARGE || !has_sizes(problem) ||
           try_without_size(diagnosis, task, attempt);
}

static bool has_days_off(const Instance *instance) {
    for (int i = 0; i < instance->vehicle_count; i++)
        if (vehicle_days(instance, &instance->vehicles[i]) != all_days(instance))
            return true;
    return false;
}

/* For a task that some vehicle may be able to serve: sets the reason if each of its patterns has a
 * day on which none can. False with faults. */
static bool examine_days(Diagnosis *diagnosis, const Task *task, Attempt *attempt,
                         bool *is_doubtful) {
    const Problem *problem = diagnosis->problem;
    if (has_pattern_within(problem, task, days_with_a_route(problem, &diagnosis->cheapest, task)))
        return true;
    if (!find_paths(diagnosis, PROFILE_BOUND, true, &diagnosis->optimistic))
        return false;
    if (!has_pattern_within(problem, task, days_with_a_route(problem, diagnosis->optimistic, task)))
        attempt->reason = REASON_DAYS;
    *is_doubtful = true;
    return true;
}

/* Lists the task as unservable, or else sets `keeps`. False with faults. */
static bool examine(Diagnosis *diagnosis, const Task *task, bool *keeps) {
    Problem *problem = diagnosis->problem;
    bool is_closed = !task->is_stop && problem->instance->links[task->item].closed;
    Attempt attempt = is_closed
                          ? (Attempt){REASON_CLOSED}
                          : attempt_closest(problem, &diagnosis->cheapest, task, EVERY_DAY, true);
    bool is_doubtful = !is_closed && attempt.reason != REASON_FLEET_FULL;
    if (is_doubtful && !best_conceivable(diagnosis, task, &attempt))
        return false;

    if (attempt.reason == REASON_FLEET_FULL && diagnosis->has_days_off &&
        !examine_days(diagnosis, task, &attempt, &is_doubtful))
        return false;

    Unserved *entry = &problem->unservable[problem->unservable_count];
    *keeps = false;
    if (attempt.reason != REASON_FLEET_FULL)
        *entry = attempt_explain(problem, task, &attempt, &problem->arena);
    else if (task->pin != NONE && problem->route_ids.is_taken[task->pin])
        *entry = explain_doubt(
            task, "The only route that may serve it is locked, and takes no more tasks.");
    else if (task->group.patterns.count == 0)
        *entry =
            explain_doubt(task, "No vehicle works on the days that its locked routes leave it.");
    else if (is_doubtful && diagnosis->options->published)
        *entry = explain_doubt(task, "No route on least-cost paths can serve it alone, and this "
                                     "solver tries no other; auto may serve it.");
    else
        *keeps = true;
    problem->unservable_count += !*keeps;
    diagnosis->doubtful += *keeps && is_doubtful;
    return true;
}

static void renumber_modes(Problem *problem, const Task *task, int number) {
    for (int profile = 0; profile < problem->profile_count; profile++) {
        Mode *modes = &problem->profile_modes[profile][task->first_mode];
        for (Mode *mode = modes; mode < modes + task->mode_count; mode++) {
            mode->kind = number == NONE ? VISIT_UNUSED : VISIT_TASK;
            mode->task = number;
        }
    }
}

static bool remove_unservable(Diagnosis *diagnosis) {
    Problem *problem = diagnosis->problem;
    int kept = 0;
    bool keeps = false;
    for (int i = 0; i < problem->task_count && !deadline_cancelled(diagnosis->deadline); i++) {
        Task task = problem->tasks[i];
        if (task.pass == 0 && !examine(diagnosis, &task, &keeps))
            return false;
        renumber_modes(problem, &task, keeps ? kept : NONE);
        if (keeps)
            problem->tasks[kept++] = task;
    }
    problem->task_count = kept;
    return !problem->arena.failed || fail_memory(diagnosis->faults);
}

bool diagnose_unservable(Problem *problem, const Options *options, const Deadline *deadline,
                         int *doubtful, Faults *faults) {
    assert(problem->profile_count == problem->cheapest_count);
    Diagnosis diagnosis = {problem, options, deadline, faults,
                           .has_days_off = has_days_off(problem->instance)};
    problem->unservable = ARENA_NEW(&problem->arena, Unserved, problem->task_count);
    bool done =
        problem->unservable && problem_init_oracle(problem, &diagnosis.cheapest, &diagnosis.scratch)
            ? remove_unservable(&diagnosis)
            : fail_memory(faults);
    *doubtful = diagnosis.doubtful;
    arena_free(&diagnosis.scratch);
    return done;
}

Unserved diagnose_left_out(const Problem *problem, Oracle *oracle, int task, Arena *arena) {
    Attempt attempt = attempt_closest(problem, oracle, &problem->tasks[task], EVERY_DAY, false);
    if (attempt.reason != REASON_FLEET_FULL)
        return explain_doubt(
            &problem->tasks[task],
            "No route was found for it, not even for it alone, but none is ruled out.");
    return attempt_explain(problem, &problem->tasks[task], &attempt, arena);
}
