/* The timetables of a draft's routes. A long route's is worked out from its timing points alone, as
 * if a break could begin at any moment between two of them. That is exact if the time in which a
 * break may begin is longer than any step. */
#include "search/draft_timing.h"
#include "search/itinerary.h"

/* A route of so few visits gets its exact timetable: with links only in so small a problem, since
 * the steps of its paths must be searched for. */
enum { FEW_VISITS = 40, FEW_TASKS = 60 };

/* A break is expected to wait for a step that is this many times as long as the usual one. */
enum { STEP_MARGIN = 2 };

static bool is_timing_point(const Problem *problem, const Mode *mode) {
    return mode->kind != VISIT_TASK || task_has_window(&problem->tasks[mode->task]);
}

void draft_link_timing_point(Draft *draft, int visit, Time time) {
    TimingPoint *points = draft->timing_points;
    const Mode *mode = draft_mode(draft, visit);
    points[visit].last = points[draft->visits[visit].previous].last;
    TimingPoint *last = &points[points[visit].last];
    last->travel += time;
    if (!is_timing_point(draft->problem, mode))
        return;
    points[visit] = (TimingPoint){visit, last->next, draft->deadhead_times[visit]};
    for (int at = draft->visits[visit].next; at != last->next; at = draft->visits[at].next) {
        points[at].last = visit;
        points[visit].travel += draft_mode(draft, at)->time + draft->deadhead_times[at];
    }
    last->next = visit;
    last->travel -= mode->time + points[visit].travel;
}

void draft_unlink_timing_point(Draft *draft, int visit, const Mode *mode, Time time) {
    TimingPoint *points = draft->timing_points;
    int last = points[draft->visits[visit].previous].last;
    points[last].travel += time;
    if (points[visit].last != visit)
        return;
    for (int at = draft->visits[visit].next; at != points[visit].next; at = draft->visits[at].next)
        points[at].last = last;
    points[last].next = points[visit].next;
    points[last].travel += mode->time + points[visit].travel;
}

/* A route of the draft, with up to two more modes in one slot. */
typedef struct {
    const Fleet *fleet;
    int route; /* NONE for a new one */
    int after; /* NONE if there is no such slot */
    int modes[2];
    int count;
} Trial;

static bool needs_exact_timetable(const Draft *draft, const Trial *trial) {
    const Problem *problem = draft->problem;
    int tasks = trial->route == NONE ? 0 : draft->routes[trial->route].size;
    return trial->fleet->break_count > 0 && tasks + (trial->count > 0) <= FEW_VISITS &&
           (problem->instance->travel.kind != TRAVEL_LINKS ||
            (problem->paths.points && problem->task_count <= FEW_TASKS));
}

/* False if the route has too many facility visits, as it may in the middle of a move. */
static bool find_exact_timetable(const Draft *draft, const Trial *trial, Schedule *schedule) {
    enum { MOST = 2 * FEW_VISITS + 2 };
    int visits[MOST + 2];
    Itinerary itinerary = {trial->fleet, trial->modes, trial->count};
    if (trial->route != NONE) {
        itinerary = (Itinerary){trial->fleet, visits};
        for (int at = draft_start(draft, trial->route); at != draft_end(draft, trial->route);
             at = draft->visits[at].next) {
            if (itinerary.count >= MOST)
                return false;
            if (at != draft_start(draft, trial->route))
                visits[itinerary.count++] = draft->visits[at].mode;
            for (int i = 0; at == trial->after && i < trial->count; i++)
                visits[itinerary.count++] = trial->modes[i];
        }
    }
    *schedule = route_timetable(draft->problem, draft->oracle, &itinerary);
    return true;
}

/* Each of these extends the open stage `stage`, and returns the one that is then open. */
static Stage *add_visit(const Problem *problem, Stage *stage, const Mode *mode) {
    if (!is_timing_point(problem, mode)) {
        stage->travel += mode->time;
        return stage;
    }
    stage->work = mode->time;
    stage->windows = mode_windows(problem, mode);
    stage[1] = (Stage){0};
    return stage + 1;
}

static Stage *add_trial_modes(const Draft *draft, Stage *stage, const Trial *trial, int from,
                              int to) {
    Oracle *oracle = oracle_for(draft->oracle, trial->fleet->profile);
    for (int i = 0; i < trial->count; i++) {
        const Mode *mode = &oracle->modes[trial->modes[i]];
        stage->travel += oracle_leg(oracle, from, mode->entry).time;
        stage = add_visit(draft->problem, stage, mode);
        from = mode->exit;
    }
    stage->travel += oracle_leg(oracle, from, to).time;
    return stage;
}

/* From the last timing point to the beginning of the slot after a visit. */
static Time travel_up_to(const Draft *draft, int visit) {
    Time travel = 0;
    for (; draft->timing_points[visit].last != visit; visit = draft->visits[visit].previous)
        travel +=
            draft_mode(draft, visit)->time + draft->deadhead_times[draft->visits[visit].previous];
    return travel;
}

/* The travel that holds the trial's slot. Where in it the slot lies matters only to a new timing
 * point. */
static Stage *add_travel_with_slot(const Draft *draft, Stage *stage, const Trial *trial,
                                   Time travel) {
    const Visit *slot = &draft->visits[trial->after];
    bool divides = trial->count > 1 ||
                   is_timing_point(draft->problem, &draft->problem->modes[trial->modes[0]]);
    Time before = stage->travel = divides ? travel_up_to(draft, trial->after) : 0;
    stage = add_trial_modes(draft, stage, trial, slot->exit, slot->next_entry);
    stage->travel += travel - before - draft->deadhead_times[trial->after];
    return stage;
}

static Stage *add_route(const Draft *draft, Stage *stage, const Trial *trial) {
    const TimingPoint *points = draft->timing_points;
    const Mode *modes = draft->trips[trial->route].oracle->modes;
    int before_slot = trial->after == NONE ? NONE : points[trial->after].last;
    for (int at = draft_start(draft, trial->route);;) {
        if (at == before_slot)
            stage = add_travel_with_slot(draft, stage, trial, points[at].travel);
        else
            stage->travel = points[at].travel;
        at = points[at].next;
        if (at == draft_end(draft, trial->route))
            return stage;
        stage = add_visit(draft->problem, stage, &modes[draft->visits[at].mode]);
    }
}

static Schedule timetable_of(const Draft *draft, const Trial *trial) {
    const Problem *problem = draft->problem;
    Schedule exact;
    if (needs_exact_timetable(draft, trial) && find_exact_timetable(draft, trial, &exact))
        return exact;
    Stage *first = draft->stages;
    *first = (Stage){0};
    const Stage *last =
        trial->route != NONE
            ? add_route(draft, first, trial)
            : add_trial_modes(draft, first, trial, problem->modes[trial->fleet->start].exit,
                              problem->modes[trial->fleet->end].entry);
    return timetable_of_stages(trial->fleet, STEP_MARGIN * problem->usual_step, first,
                               (int)(last - first) + 1);
}

__attribute__((noinline)) Schedule draft_timetable(const Draft *draft, int route) {
    return timetable_of(draft, &(Trial){draft_fleet(draft, route), route, NONE});
}

__attribute__((noinline)) Schedule draft_timetable_with(const Draft *draft, int after, int first,
                                                        int second) {
    int route = draft_route_of(draft, after);
    return timetable_of(
        draft,
        &(Trial){draft_fleet(draft, route), route, after, {first, second}, 1 + (second != NONE)});
}

Schedule draft_timetable_alone(const Draft *draft, const Fleet *fleet, int first, int second) {
    return timetable_of(draft, &(Trial){fleet, NONE, NONE, {first, second}, 1 + (second != NONE)});
}
