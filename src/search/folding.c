#include "search/folding.h"

#include <assert.h>
#include <string.h>

#include "base/ranking.h"

static int point_for(Folding *folding, int whole_point) {
    int *known = &folding->subproblem->point_for[whole_point];
    if (!*known) {
        folding->subproblem->whole_points[folding->problem->paths.point_count] = whole_point;
        *known = ++folding->problem->paths.point_count;
    }
    return *known - 1;
}

/* Adds a mode that is still in the whole problem's points, for so many modes of the whole problem.
 * Returns where those are to be written. Its costs and times are set by price_mode. */
static int *add_mode(Folding *folding, Mode mode, int count) {
    Subproblem *subproblem = folding->subproblem;
    int index = folding->problem->mode_count++;
    mode.entry = point_for(folding, mode.entry);
    mode.exit = point_for(folding, mode.exit);
    for (int profile = 0; profile < folding->problem->cheapest_count; profile++)
        folding->problem->profile_modes[profile][index] = mode;
    subproblem->first[index + 1] = subproblem->first[index] + count;
    return &subproblem->strings[subproblem->first[index]];
}

/* Sets the cost and time of the last mode for a profile. */
static void price_mode(Folding *folding, int profile, Leg effort) {
    Mode *mode = &folding->problem->profile_modes[profile][folding->problem->mode_count - 1];
    mode->cost = effort.cost + (Cost)(folding->subproblem->time_cost * (double)effort.time);
    mode->time = effort.time;
}

/* Adds a mode that stands for just one of the whole problem's. */
static void add_single_mode(Folding *folding, Mode mode, int original) {
    *add_mode(folding, mode, 1) = original;
    for (int profile = 0; profile < folding->problem->cheapest_count; profile++) {
        const Mode *priced = &folding->whole->profile_modes[profile][original];
        price_mode(folding, profile, (Leg){priced->cost, priced->time});
    }
}

/* The task keeps its least_increase, which is what serving costs beyond driving the same way.
 * Driving usually takes no longer than serving, so that bound holds without the cost of time. */
static void add_single_task(Folding *folding, const Fold *fold, Task *task) {
    const Problem *whole = folding->whole;
    const Task *original = problem_task_of(whole, fold->modes[0]);
    int shift = folding->problem->mode_count - original->first_mode;
    *task = *original;
    task->first_mode += shift;
    for (int i = original->first_mode; i < original->first_mode + original->mode_count; i++) {
        Mode mode = whole->modes[i];
        mode.task = folding->problem->task_count;
        mode.reverse += shift;
        add_single_mode(folding, mode, i);
    }
    if (fold->planned)
        *fold->planned = fold->modes[0] + shift;
}

static int mode_in(const Problem *whole, const Fold *fold, int place, bool reversed) {
    return reversed ? whole->modes[fold->modes[fold->count - 1 - place]].reverse
                    : fold->modes[place];
}

static const Fleet *fleet_of(const Folding *folding, const Fold *fold) {
    return &folding->whole->fleets[fold->route->fleet];
}

/* For one of the cheapest profiles, or for its quickest paths if the fold's route follows those. */
static Segment segment_of_fold(const Folding *folding, const Fold *fold, int profile,
                               bool reversed) {
    const Problem *whole = folding->whole;
    if (fleet_takes_quickest_paths(whole, fleet_of(folding, fold)))
        profile += whole->cheapest_count;
    Oracle *oracle = oracle_for(folding->subproblem->whole_oracle, profile);
    Segment segment = segment_of_mode(whole, &oracle->modes[mode_in(whole, fold, 0, reversed)]);
    for (int i = 1; i < fold->count && !segment.broken; i++)
        segment_add_visit(whole, oracle, &segment, mode_in(whole, fold, i, reversed));
    return segment;
}

/* `own` is the fold's segment for the profile of its route. A profile that has no way through is
 * barred from the task, or, for the reversed mode, pays as for a missing path. */
static void add_fold_mode(Folding *folding, const Fold *fold, const Segment *own, bool reversed,
                          Task *task) {
    Problem *problem = folding->problem;
    int kinds = problem->cheapest_count;
    Mode mode = {own->entry,
                 own->exit,
                 VISIT_TASK,
                 {problem->task_count},
                 .reverse = problem->mode_count - reversed};
    int *string = add_mode(folding, mode, fold->count);
    for (int i = 0; i < fold->count; i++)
        string[i] = mode_in(folding->whole, fold, i, reversed);
    for (int profile = 0; profile < kinds; profile++) {
        bool is_own = profile == fleet_of(folding, fold)->profile % kinds;
        Segment segment = is_own ? *own : segment_of_fold(folding, fold, profile, reversed);
        price_mode(folding, profile,
                   (Leg){segment.broken ? problem_no_way(problem) : segment.cost,
                         segment.schedule.duration});
        problem->profile_modes[profile][mode.reverse].reverse = problem->mode_count - 1;
        if (segment.broken && !reversed)
            task->barred |= (Profiles)1 << profile | (Profiles)1 << (profile + kinds);
    }
}

/* Under one-way and turn rules only a short string is worth the search for its reversed paths. */
static bool is_reversible(const Problem *whole, const Fold *fold) {
    enum { SHORT = 8 };
    if (!whole->paths.symmetric && fold->count > SHORT)
        return false;
    for (int i = 0; i < fold->count; i++) {
        const Task *task = problem_task_of(whole, fold->modes[i]);
        if (!task || task_has_window(task) || (!task->is_stop && task->mode_count == 1))
            return false;
    }
    return true;
}

/* Keeps the starts at which a task that begins so much later meets one of its windows. Returns how
 * many windows of starts are left. */
static int narrow_starts(TimeWindow *starts, int count, TimeWindows windows, Time offset) {
    TimeWindow kept[MAX_WINDOWS];
    int kept_count = 0;
    for (int i = 0; i < count; i++) {
        for (int j = 0; j < windows.count && kept_count < MAX_WINDOWS; j++) {
            kept[kept_count] =
                (TimeWindow){max_i64(starts[i].open, windows.items[j].open - offset),
                             min_i64(starts[i].close, windows.items[j].close - offset)};
            kept_count += kept[kept_count].open <= kept[kept_count].close;
        }
    }
    memcpy(starts, kept, (size_t)kept_count * sizeof *kept);
    return kept_count;
}

/* Writes the times at which a fold can begin so that it never waits, and returns how many windows
 * those are. */
static int find_starts(const Folding *folding, const Fold *fold, TimeWindow *starts) {
    Oracle *oracle =
        oracle_for(folding->subproblem->whole_oracle, fleet_of(folding, fold)->profile);
    starts[0] = (TimeWindow){0, BOUNDLESS};
    int count = 1;
    Time offset = 0;
    for (int i = 0; i < fold->count; i++) {
        const Mode *mode = &oracle->modes[fold->modes[i]];
        TimeWindows windows = mode_windows(folding->whole, mode);
        offset +=
            i ? oracle_leg(oracle, oracle->modes[fold->modes[i - 1]].exit, mode->entry).time : 0;
        count = windows.count ? narrow_starts(starts, count, windows, offset) : count;
        offset += mode->time;
    }
    return count;
}

/* A schedule knows only when a task's first window opens and its last one closes. It serves where
 * there are no others, and for a fold that has to wait. */
static void set_windows(Folding *folding, const Fold *fold, Schedule schedule, Task *task) {
    task->open = schedule.earliest;
    task->close = BOUNDLESS;
    if (!schedule_has_window(schedule))
        return;
    task->close = schedule.latest;
    bool has_timetables = folding->whole->has_timetables;
    TimeWindow *starts =
        ARENA_NEW(&folding->problem->arena, TimeWindow, has_timetables ? MAX_WINDOWS : 1);
    int count = starts && has_timetables ? find_starts(folding, fold, starts) : 0;
    if (starts && count == 0)
        starts[count++] = (TimeWindow){task->open, task->close};
    task->windows = (TimeWindows){starts, count};
}

static void make_it_stay(const Problem *whole, Task *task) {
    task->must_stay = true;
    task->optional = false;
    task->penalty = 0;
    task->importance = max_i64(whole->greatest_importance, 1);
    task->pass = 0;
    task->passes = 1;
}

/* A folded task must stay, since its tasks can be left out only one by one. If it holds several
 * trips, it asks for the room of the heaviest, which is enough for the first and the last. */
static void add_folded_task(Folding *folding, const Fold *fold, Task *task) {
    const Problem *whole = folding->whole;
    int profile = fleet_of(folding, fold)->profile % whole->cheapest_count;
    int day = fleet_of(folding, fold)->day;
    Segment segment = segment_of_fold(folding, fold, profile, false);
    assert(!segment.broken);
    *task = (Task){.first_mode = folding->problem->mode_count,
                   .skills = segment.skills,
                   .barred = segment.barred,
                   .barred_days = segment.barred_days,
                   .earlier_days = days_of_one(day),
                   .first_priority = segment.first_priority,
                   .last_priority = segment.last_priority,
                   .pin = segment.pin,
                   .earlier_route = fold->route->id,
                   .item = NONE,
                   .sparseness = problem_task_of(whole, fold->modes[0])->sparseness};
    make_it_stay(whole, task);
    set_windows(folding, fold, segment.schedule, task);
    memcpy(task->demand, segment.peak.of, sizeof task->demand);
    for (int i = 0; i < fold->count; i++) {
        const Task *member = problem_task_of(whole, fold->modes[i]);
        task->least_increase += member ? member->least_increase : 0;
        task->changes += member ? member->changes - task_changes(member, fold->route->id) : 0;
        task->day_changes += member ? member->day_changes - task_day_changes(member, day) : 0;
    }
    *fold->planned = task->first_mode;
    add_fold_mode(folding, fold, &segment, false, task);
    if (is_reversible(whole, fold) &&
        !(segment = segment_of_fold(folding, fold, profile, true)).broken)
        add_fold_mode(folding, fold, &segment, true, task);
    task->mode_count = folding->problem->mode_count - task->first_mode;
}

static void index_fold(const Folding *folding, const Fold *fold, int task_plus_one) {
    for (int i = 0; i < fold->count; i++)
        if (problem_is_task(folding->whole, fold->modes[i]))
            folding->subproblem->task_for[folding->whole->modes[fold->modes[i]].task] =
                task_plus_one;
}

static void add_task(Folding *folding, const Fold *fold) {
    Problem *problem = folding->problem;
    Task *task = &problem->tasks[problem->task_count];
    if (fold->count == 1)
        add_single_task(folding, fold, task);
    else
        add_folded_task(folding, fold, task);
    if (fold->keeps_day) {
        task->barred_days =
            (days_of_one(problem->day_count) - 1) & ~days_of_one(fleet_of(folding, fold)->day);
        task->group = (DayGroup){0};
    }
    problem->has_day_groups |= task->group.size > 0;
    problem->has_windows |= task_has_window(task);
    problem->has_optional_tasks |= task->optional;
    problem->has_restrictions |= task->barred != 0;
    problem->task_count++;
    index_fold(folding, fold, problem->task_count);
}

/* Passes can be left out only all together, so those whose fellows are folded or outside must stay.
 */
static void keep_lone_passes(Folding *folding) {
    const Problem *whole = folding->whole;
    const Subproblem *subproblem = folding->subproblem;
    for (const Fold *fold = folding->folds; fold < folding->folds + folding->fold_count; fold++) {
        int index = whole->modes[fold->modes[0]].task;
        const Task *original = &whole->tasks[index];
        for (int pass = 0; fold->count == 1 && pass < original->passes; pass++) {
            int fellow = subproblem->task_for[index - original->pass + pass] - 1;
            if (fellow == NONE || folding->problem->tasks[fellow].item == NONE)
                make_it_stay(whole, &folding->problem->tasks[subproblem->task_for[index] - 1]);
        }
    }
}

/* The hubs keep their points and modes, so the fleets and the facility visits need no change. */
static void add_hubs(Folding *folding) {
    const Problem *whole = folding->whole;
    Problem *problem = folding->problem;
    for (int point = 0; point < whole->paths.hub_count; point++)
        point_for(folding, point);
    for (int mode = 0; mode < whole->first_facility_mode + whole->facility_count; mode++) {
        add_single_mode(folding, whole->modes[mode], mode);
        for (int profile = 0; profile < problem->cheapest_count; profile++)
            problem->dearest_facility =
                max_i64(problem->dearest_facility, problem->profile_modes[profile][mode].cost);
    }
}

/* Lists the folds, and writes the subproblem's plan except for the modes of its tasks. */
static void list_folds(Folding *folding) {
    const Problem *whole = folding->whole;
    const PlanPart *part = folding->part;
    Plan *plan = &folding->subproblem->plan;
    for (int index = 0; index < part->routes.route_count; index++) {
        const PlanRoute *route = &part->routes.routes[index];
        plan_open_route(plan, route->fleet);
        plan->routes[index].id = route->id;
        for (int at = route->first; at < route->first + route->count; at++) {
            const int *visit = &part->routes.visits[at];
            if (part->folds[at]) {
                assert(at > route->first);
                folding->folds[folding->fold_count - 1].count++;
                folding->folds[folding->fold_count - 1].keeps_day |= part->keeps_day[at];
                continue;
            }
            if (problem_is_task(whole, *visit))
                folding->folds[folding->fold_count++] =
                    (Fold){visit, 1, route, part->keeps_day[at], &plan->visits[plan->visit_count]};
            plan_add_visit(plan, *visit);
        }
    }
    for (int i = 0; i < part->left_out_count; i++)
        folding->folds[folding->fold_count++] =
            (Fold){&whole->tasks[part->left_out[i]].first_mode, 1};
}

/* The tasks keep the whole problem's order, which follows the map. */
bool folding_add_tasks(Folding *folding) {
    const Problem *whole = folding->whole;
    Problem *problem = folding->problem;
    Subproblem *subproblem = folding->subproblem;
    Arena *arena = &problem->arena;
    list_folds(folding);
    Ranked *order = ARENA_NEW(arena, Ranked, folding->fold_count);
    size_t modes = (size_t)whole->first_facility_mode + (size_t)whole->facility_count;
    for (int i = 0; order && i < folding->fold_count; i++) {
        const Fold *fold = &folding->folds[i];
        order[i] = (Ranked){whole->modes[fold->modes[0]].task, i};
        modes += fold->count > 1 ? 2 : (size_t)problem_task_of(whole, fold->modes[0])->mode_count;
    }
    problem->tasks = ARENA_NEW(arena, Task, folding->fold_count);
    for (int profile = 0; profile < problem->profile_count; profile++)
        problem->profile_modes[profile] =
            profile < problem->cheapest_count
                ? ARENA_NEW(arena, Mode, modes)
                : problem->profile_modes[profile - problem->cheapest_count];
    problem->modes = problem->profile_modes[0];
    folding->subproblem->whole_points = ARENA_NEW(arena, int, 2 * modes);
    subproblem->first = ARENA_NEW(arena, int, modes + 1);
    subproblem->strings =
        ARENA_NEW(arena, int, modes + 2 * (size_t)folding->part->routes.visit_count);
    if (arena->failed)
        return false;
    ranking_sort(order, folding->fold_count);
    add_hubs(folding);
    for (int i = 0; i < folding->fold_count; i++)
        add_task(folding, &folding->folds[order[i].item]);
    if (whole->has_passes)
        keep_lone_passes(folding);
    return !arena->failed;
}

void folding_clear_indices(Folding *folding) {
    for (int point = 0; point < folding->problem->paths.point_count; point++)
        folding->subproblem->point_for[folding->subproblem->whole_points[point]] = 0;
    for (const Fold *fold = folding->folds; fold < folding->folds + folding->fold_count; fold++)
        index_fold(folding, fold, 0);
}
