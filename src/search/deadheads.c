#include "search/deadheads.h"

#include <assert.h>

#include "base/ranking.h"

/* A dynamic programme goes along the route, and keeps up to so many ways to drive it so far. */
enum { MOST_PATHS = 8, MOST_PREFIXES = 24 };

typedef struct Prefix {
    Cost cost;
    Schedule schedule; /* up to the end of a visit */
    const struct Prefix *before;
    Deadhead deadhead; /* to that visit */
} Prefix;

/* A deadhead and the visit that it leads to. */
typedef struct {
    int from, to;
    Leg planned;
    Schedule visit;
    Schedule rest; /* from that visit to the end, on the planned paths */
} Stage;

bool deadheads_init(DeadheadChooser *chooser, Arena *arena, const Problem *problem, Oracle *oracle,
                    const Plan *plan) {
    bool is_limited = problem->objective == OBJECTIVE_LONGEST_ROUTE;
    *chooser = (DeadheadChooser){problem, oracle, .longest = is_limited ? 0 : BOUNDLESS};
    for (int i = 0; is_limited && i < plan->route_count; i++)
        chooser->longest =
            max_i64(chooser->longest, route_measure(problem, oracle, plan->routes[i].fleet,
                                                    plan_visits(plan, i), plan->routes[i].count)
                                          .schedule.duration);
    return problem->profile_count == 1 || pareto_init(&chooser->pareto, arena, &problem->paths);
}

static void list_stages(const DeadheadChooser *chooser, const Fleet *fleet, const int *visits,
                        int count, Stage *stages) {
    const Problem *problem = chooser->problem;
    for (int i = count; i >= 0; i--) {
        const Mode *mode = &problem->modes[i < count ? visits[i] : fleet->end];
        Stage *stage = &stages[i];
        stage->from = problem->modes[i ? visits[i - 1] : fleet->start].exit;
        stage->to = mode->entry;
        stage->planned =
            oracle_leg(oracle_for(chooser->oracle, fleet->profile), stage->from, stage->to);
        stage->visit = stage->rest =
            i < count ? schedule_of_mode(problem, mode) : schedule_of_shift(fleet);
        if (i < count)
            stage->rest = schedule_join(stage->visit, stage[1].planned.time, stage[1].rest);
    }
}

/* The cheapest comes first, so that it wins ties. */
static int list_paths(DeadheadChooser *chooser, const Fleet *fleet, const Stage *stage,
                      Arena *arena, Deadhead *paths) {
    const Problem *problem = chooser->problem;
    Leg cheapest =
        fleet->profile ? oracle_leg(chooser->oracle, stage->from, stage->to) : stage->planned;
    int count = 0;
    if (cheapest.cost < problem_no_way(problem))
        paths[count++] = (Deadhead){{cheapest}, 0};
    if (cheapest.cost == stage->planned.cost && cheapest.time == stage->planned.time)
        return count;
    if (count > 0 && problem->instance->travel.kind == TRAVEL_LINKS) {
        ParetoPath between[MOST_PATHS - 2];
        int found = pareto_search(&chooser->pareto, stage->from, stage->to,
                                  (Leg){stage->planned.cost, cheapest.time}, arena, between,
                                  MOST_PATHS - 2);
        for (int i = 0; i < found; i++)
            paths[count++] = (Deadhead){between[i], 0};
    }
    paths[count++] = (Deadhead){{stage->planned}, fleet->profile};
    return count;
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
static Prefix *extend(DeadheadChooser *chooser, const Fleet *fleet, const Stage *stage,
                      const Prefix *prefixes, int *count, Arena *arena) {
    Deadhead paths[MOST_PATHS];
    Prefix candidates[MOST_PATHS * MOST_PREFIXES];
    int path_count = list_paths(chooser, fleet, stage, arena, paths);
    int candidate_count = 0;
    for (const Prefix *prefix = prefixes; prefix < prefixes + *count; prefix++) {
        for (const Deadhead *way = paths; way < paths + path_count; way++) {
            Leg leg = way->path.leg;
            Schedule whole = schedule_join(prefix->schedule, leg.time, stage->rest);
            if (schedule_lateness(whole, fleet) == 0 && whole.duration <= chooser->longest)
                candidates[candidate_count++] =
                    (Prefix){prefix->cost + leg.cost,
                             schedule_join(prefix->schedule, leg.time, stage->visit), prefix, *way};
        }
    }
    assert(candidate_count > 0);
    Prefix *kept = ARENA_NEW(arena, Prefix, min_int(candidate_count, MOST_PREFIXES));
    *count = kept ? keep_best(candidates, candidate_count, kept) : 0;
    return kept;
}

Deadhead *deadheads_choose(DeadheadChooser *chooser, const Plan *plan, int route, Arena *arena,
                           Schedule *schedule) {
    const Fleet *fleet = &chooser->problem->fleets[plan->routes[route].fleet];
    int visits = plan->routes[route].count;
    Stage *stages = ARENA_NEW(arena, Stage, visits + 1);
    Deadhead *deadheads = ARENA_NEW(arena, Deadhead, visits + 1);
    if (!stages || !deadheads)
        return NULL;
    list_stages(chooser, fleet, plan_visits(plan, route), visits, stages);
    Prefix start = {.schedule = schedule_of_shift(fleet)};
    const Prefix *prefixes = &start;
    for (int i = 0, count = 1; prefixes && i <= visits; i++)
        prefixes = extend(chooser, fleet, &stages[i], prefixes, &count, arena);
    if (!prefixes || arena->failed)
        return NULL;
    *schedule = prefixes->schedule;
    for (int i = visits; i >= 0; i--, prefixes = prefixes->before)
        deadheads[i] = prefixes->deadhead;
    return deadheads;
}
