#include "search/deadheads.h"

#include <assert.h>

#include "base/ranking.h"

/* A dynamic programme goes along the route, and keeps up to so many ways to drive it so far. */
enum { MOST_PATHS = 8, MOST_PREFIXES = 24 };

typedef struct Prefix {
    Cost cost;
    Time busy;
    Schedule schedule; /* up to the end of a visit */
    const struct Prefix *before;
    Deadhead deadhead; /* to that visit */
} Prefix;

/* A deadhead and the visit that it leads to. */
typedef struct {
    int from, to;
    Leg planned;
    Time work; /* of that visit */
    Schedule visit;
    Schedule rest; /* from that visit to the end, on the planned paths */
} Slot;

bool deadheads_init(DeadheadChooser *chooser, Arena *arena, const Problem *problem, Oracle *oracle,
                    const Plan *plan) {
    bool is_limited = problem->objective == OBJECTIVE_LONGEST_ROUTE;
    *chooser = (DeadheadChooser){problem, oracle, .longest = is_limited ? 0 : BOUNDLESS};
    for (int i = 0; is_limited && i < plan->route_count; i++)
        chooser->longest =
            max_i64(chooser->longest, route_measure(problem, oracle, plan->routes[i].fleet,
                                                    plan_visits(plan, i), plan->routes[i].count)
                                          .schedule.duration);
    return problem->profile_count == problem->cheapest_count ||
           pareto_init(&chooser->pareto, arena, &problem->paths);
}

static void list_slots(const DeadheadChooser *chooser, const Fleet *fleet, const int *visits,
                       int count, Slot *slots) {
    const Problem *problem = chooser->problem;
    for (int i = count; i >= 0; i--) {
        const Mode *mode =
            &problem->profile_modes[fleet->profile][i < count ? visits[i] : fleet->end];
        Slot *slot = &slots[i];
        slot->from = problem->modes[i ? visits[i - 1] : fleet->start].exit;
        slot->to = mode->entry;
        slot->work = mode->time;
        slot->planned =
            oracle_leg(oracle_for(chooser->oracle, fleet->profile), slot->from, slot->to);
        slot->visit = slot->rest =
            i < count ? schedule_of_mode(problem, mode) : schedule_of_shift(fleet);
        if (i < count)
            slot->rest = schedule_join(slot->visit, slot[1].planned.time, slot[1].rest);
    }
}

/* The cheapest comes first, so that it wins ties. */
static int list_paths(DeadheadChooser *chooser, const Fleet *fleet, const Slot *slot, Arena *arena,
                      Deadhead *paths) {
    const Problem *problem = chooser->problem;
    int profile = fleet->profile % problem->cheapest_count;
    Leg cheapest = profile != fleet->profile
                       ? oracle_leg(oracle_for(chooser->oracle, profile), slot->from, slot->to)
                       : slot->planned;
    int count = 0;
    if (cheapest.cost < problem_no_way(problem))
        paths[count++] = (Deadhead){{cheapest}, profile};
    if (cheapest.cost == slot->planned.cost && cheapest.time == slot->planned.time)
        return count;
    if (count > 0 && problem->instance->travel.kind == TRAVEL_LINKS) {
        ParetoPath between[MOST_PATHS - 2];
        chooser->pareto.paths = problem->profiles[profile];
        int found =
            pareto_search(&chooser->pareto, slot->from, slot->to,
                          (Leg){slot->planned.cost, cheapest.time}, arena, between, MOST_PATHS - 2);
        for (int i = 0; i < found; i++)
            paths[count++] = (Deadhead){between[i], profile};
    }
    paths[count++] = (Deadhead){{slot->planned}, fleet->profile};
    return count;
}

static bool keeps_limits(const DeadheadChooser *chooser, const Fleet *fleet, Schedule route) {
    return schedule_lateness(route, fleet) == 0 && route.duration <= chooser->longest;
}

static bool is_no_later(Schedule a, Schedule b) {
    return a.duration <= b.duration && a.earliest + a.duration <= b.earliest + b.duration &&
           a.latest >= b.latest;
}

/* Keeps the candidates for which no cheaper one has as good a schedule. If too many remain, it
 * keeps an even sample that includes the cheapest. */
static int keep_best(const Prefix *candidates, int count, Prefix *kept) {
    Ranked order[MOST_PATHS * MOST_PREFIXES];
    int unbeaten = 0;
    for (int i = 0; i < count; i++)
        order[i] = (Ranked){(double)candidates[i].cost, i};
    ranking_sort(order, count);
    for (int i = 0; i < count; i++) {
        bool is_beaten = false;
        for (int j = 0; j < unbeaten && !is_beaten; j++)
            is_beaten =
                is_no_later(candidates[order[j].item].schedule, candidates[order[i].item].schedule);
        if (!is_beaten)
            order[unbeaten++] = order[i];
    }
    int sample = min_int(unbeaten, MOST_PREFIXES);
    for (int i = 0; i < sample; i++)
        kept[i] = candidates[order[i * (unbeaten - 1) / max_int(sample - 1, 1)].item];
    return sample;
}

/* Every prefix that is kept can be finished on the planned paths, so one always remains. */
static Prefix *extend(DeadheadChooser *chooser, const Fleet *fleet, const Slot *slot,
                      const Prefix *prefixes, int *count, Arena *arena) {
    Deadhead paths[MOST_PATHS];
    Prefix candidates[MOST_PATHS * MOST_PREFIXES];
    int path_count = list_paths(chooser, fleet, slot, arena, paths);
    int candidate_count = 0;
    for (const Prefix *prefix = prefixes; prefix < prefixes + *count; prefix++) {
        for (const Deadhead *way = paths; way < paths + path_count; way++) {
            Leg leg = way->path.leg;
            Schedule whole = schedule_join(prefix->schedule, leg.time, slot->rest);
            if (keeps_limits(chooser, fleet, whole))
                candidates[candidate_count++] =
                    (Prefix){prefix->cost + leg.cost, prefix->busy + leg.time + slot->work,
                             schedule_join(prefix->schedule, leg.time, slot->visit), prefix, *way};
        }
    }
    assert(candidate_count > 0);
    Prefix *kept = ARENA_NEW(arena, Prefix, min_int(candidate_count, MOST_PREFIXES));
    *count = kept ? keep_best(candidates, candidate_count, kept) : 0;
    return kept;
}

static Cost cost_with_time(const Fleet *fleet, const Prefix *route) {
    return route->cost + fleet_cost_of_time(fleet, route->busy, route->schedule.duration);
}

static bool choose_by_schedules(DeadheadChooser *chooser, const Fleet *fleet, const Slot *slots,
                                int slot_count, Arena *arena, Deadhead *deadheads,
                                Schedule *schedule) {
    Prefix start = {.schedule = schedule_of_shift(fleet)};
    const Prefix *prefixes = &start;
    int count = 1;
    for (int i = 0; prefixes && i < slot_count; i++)
        prefixes = extend(chooser, fleet, &slots[i], prefixes, &count, arena);
    if (!prefixes)
        return false;
    const Prefix *best = prefixes;
    for (const Prefix *route = prefixes; route < prefixes + count; route++)
        best = cost_with_time(fleet, route) < cost_with_time(fleet, best) ? route : best;
    *schedule = best->schedule;
    for (int i = slot_count - 1; i >= 0; i--, best = best->before)
        deadheads[i] = best->deadhead;
    return true;
}

/* Timetables cannot be joined, so each deadhead in turn takes the path that makes the whole route
 * cheapest. */
static Schedule choose_by_timetables(DeadheadChooser *chooser, Itinerary itinerary,
                                     const Slot *slots, Arena *arena, Deadhead *deadheads) {
    const Fleet *fleet = itinerary.fleet;
    Prefix best = {0};
    for (int i = 0; i <= itinerary.count; i++) {
        deadheads[i] = (Deadhead){{slots[i].planned}, fleet->profile};
        best.busy += slots[i].planned.time + slots[i].work;
    }
    itinerary.deadheads = deadheads;
    best.schedule = route_timetable(chooser->problem, chooser->oracle, &itinerary);
    for (int i = 0; i <= itinerary.count; i++) {
        Deadhead paths[MOST_PATHS];
        for (int way = list_paths(chooser, fleet, &slots[i], arena, paths) - 2; way >= 0; way--) {
            Deadhead old = deadheads[i];
            deadheads[i] = paths[way];
            Prefix route = {best.cost + paths[way].path.leg.cost - old.path.leg.cost,
                            best.busy + paths[way].path.leg.time - old.path.leg.time,
                            route_timetable(chooser->problem, chooser->oracle, &itinerary)};
            if (keeps_limits(chooser, fleet, route.schedule) &&
                cost_with_time(fleet, &route) <= cost_with_time(fleet, &best))
                best = route;
            else
                deadheads[i] = old;
        }
    }
    return best.schedule;
}

Deadhead *deadheads_choose(DeadheadChooser *chooser, Itinerary itinerary, Arena *arena,
                           Schedule *schedule) {
    Slot *slots = ARENA_NEW(arena, Slot, itinerary.count + 1);
    Deadhead *deadheads = ARENA_NEW(arena, Deadhead, itinerary.count + 1);
    if (!slots || !deadheads)
        return NULL;
    list_slots(chooser, itinerary.fleet, itinerary.visits, itinerary.count, slots);
    if (chooser->problem->has_timetables)
        *schedule = choose_by_timetables(chooser, itinerary, slots, arena, deadheads);
    else if (!choose_by_schedules(chooser, itinerary.fleet, slots, itinerary.count + 1, arena,
                                  deadheads, schedule))
        return NULL;
    return arena->failed ? NULL : deadheads;
}
