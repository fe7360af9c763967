#include "search/itinerary.h"

#include <assert.h>
#include <string.h>

/* Where a break may interrupt a deadhead. */
typedef enum {
    NOWHERE,
    ANYWHERE, /* which no real timetable beats */
    BETWEEN_STEPS_THAT_MATTER,
    BETWEEN_ALL_STEPS, /* so that the stages are the steps of the walk */
} Interruptions;

/* Adds a stage for each step of a deadhead, and returns their time. What is left of the deadhead is
 * the turn into the next visit. */
static Time add_steps(Timetable *timetable, Oracle *oracle, const ParetoPath *path, int from,
                      int to) {
    const Paths *paths = oracle->paths;
    Time sum = 0;
    if (paths->network.instance->travel.kind != TRAVEL_LINKS) {
        int goal = paths->points[paths_is_open_end(paths, to) ? from : to].node;
        for (int node = paths->points[from].node, next; node != goal; node = next) {
            next = paths_next_node(paths, node, goal);
            Time time = paths_direct_hop(paths, node, next).time;
            timetable_add(timetable, (Stage){.work = time});
            sum += time;
        }
        return sum;
    }
    int count = path->passes ? path->pass_count : oracle_passes(oracle, from, to);
    const int *passes = path->passes ? path->passes : oracle->passes;
    for (int i = 0, vertex = paths->points[from].leaving; i < count; i++) {
        Time time = network_follow(&paths->network, &vertex, passes[i]);
        timetable_add(timetable, (Stage){.work = time});
        sum += time;
    }
    return sum;
}

/* A subproblem knows neither the steps of its paths nor those of its strings. */
static Stage stage_of_visit(const Problem *problem, const Mode *mode, Time approach) {
    Stage stage = {0, approach, mode->time, mode_windows(problem, mode)};
    bool is_string = mode->kind == VISIT_TASK && problem->tasks[mode->task].item == NONE;
    return is_string && stage.windows.count == 0 ? (Stage){approach + mode->time} : stage;
}

static Schedule go_through(Timetable *timetable, const Problem *problem, Oracle *oracle,
                           const Itinerary *itinerary, Interruptions where) {
    for (int place = 0; place <= itinerary->count; place++) {
        Deadhead deadhead = itinerary->deadheads ? itinerary->deadheads[place]
                                                 : (Deadhead){.profile = itinerary->fleet->profile};
        Oracle *paths = oracle_for(oracle, deadhead.profile);
        const Mode *mode = &paths->modes[itinerary_mode(itinerary, place)];
        int from = itinerary_from(problem, itinerary, place);
        Time time = itinerary->deadheads ? deadhead.path.leg.time
                                         : oracle_leg(paths, from, mode->entry).time;
        bool matters = where == BETWEEN_STEPS_THAT_MATTER && time > 0 && paths->paths->points &&
                       timetable_may_break_within(timetable, time);
        if (matters || where == BETWEEN_ALL_STEPS)
            time -= add_steps(timetable, paths, &deadhead.path, from, mode->entry);
        assert(time >= 0);
        Stage stage = stage_of_visit(problem, mode, where == ANYWHERE ? 0 : time);
        stage.travel += where == ANYWHERE ? time : 0;
        if (place < itinerary->count || time > 0)
            timetable_add(timetable, stage);
    }
    return timetable_finish(timetable, 0);
}

static Schedule timetable_with(const Problem *problem, Oracle *oracle, const Itinerary *itinerary,
                               Interruptions where) {
    Timetable timetable;
    timetable_begin(&timetable, itinerary->fleet);
    return go_through(&timetable, problem, oracle, itinerary, where);
}

/* Finding the steps of paths is slow, and seldom needed. */
Schedule route_timetable(const Problem *problem, Oracle *oracle, const Itinerary *itinerary) {
    Schedule safe = timetable_with(problem, oracle, itinerary, NOWHERE);
    if (itinerary->fleet->break_count == 0)
        return safe;
    Schedule ideal = timetable_with(problem, oracle, itinerary, ANYWHERE);
    if (safe.warp <= ideal.warp && safe.duration <= ideal.duration)
        return safe;
    return timetable_with(problem, oracle, itinerary, BETWEEN_STEPS_THAT_MATTER);
}

int route_place_breaks(const Problem *problem, Oracle *oracle, const Itinerary *itinerary,
                       Time start, int places[MAX_BREAKS]) {
    if (itinerary->fleet->break_count == 0)
        return 0;
    Timetable timetable;
    timetable_begin_at(&timetable, itinerary->fleet, start);
    go_through(&timetable, problem, oracle, itinerary, BETWEEN_ALL_STEPS);
    memcpy(places, timetable.labels[0].break_stages, sizeof timetable.labels[0].break_stages);
    return timetable.labels[0].break_count;
}
