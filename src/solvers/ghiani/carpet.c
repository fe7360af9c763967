#include "solvers/ghiani/carpet.h"

#include <string.h>

/* A task is moved by at most this many positions, which bounds the work on a long tour. */
enum { HORIZON = 100 };

/* The mode at a place in the route; before the first and after the last is the depot. */
static const Mode *mode_at(const Problem *problem, String route, int place) {
    return &problem->modes[place < 0 || place >= route.count ? problem->fleets[0].start
                                                             : route.modes[place]];
}

static Cost detour(Run *run, const Mode *before, const Mode *mode, const Mode *after) {
    return oracle_cost(&run->oracle, before->exit, mode->entry) +
           oracle_cost(&run->oracle, mode->exit, after->entry) -
           oracle_cost(&run->oracle, before->exit, after->entry);
}

static bool drop_and_add(Run *run, String route, int place) {
    const Problem *problem = run->problem;
    const int ways[] = {route.modes[place], mode_at(problem, route, place)->reverse};
    Cost least = detour(run, mode_at(problem, route, place - 1), mode_at(problem, route, place),
                        mode_at(problem, route, place + 1));
    int best = place;
    int mode = ways[0];
    for (int step = -1; step <= 1; step += 2) {
        /* The moved task skips over the one at `to`, and ends up at that position. */
        for (int to = place + step;
             (to - place) * step <= HORIZON && mode_at(problem, route, to)->kind == VISIT_TASK;
             to += step) {
            for (int way = 0; way < 2; way++) {
                Cost cost =
                    detour(run, mode_at(problem, route, to - (step < 0)),
                           &problem->modes[ways[way]], mode_at(problem, route, to + (step > 0)));
                best = cost < least ? to : best;
                mode = cost < least ? ways[way] : mode;
                least = min_i64(least, cost);
            }
        }
    }
    int low = min_int(place, best);
    memmove(&route.modes[low + (best < place)], &route.modes[low + (best > place)],
            (size_t)(place + best - 2 * low) * sizeof mode);
    route.modes[best] = mode;
    return best != place;
}

void carpet_shorten(Run *run, Orienter *orienter, String route) {
    int depot = mode_at(run->problem, route, NONE)->exit;
    for (bool moved = true; moved;) {
        orient(orienter, run->problem, &run->oracle, depot, route.modes, route.count, depot);
        moved = false;
        for (int place = 0; place < route.count; place++) {
            if (place % 64 == 63 && run_is_cut_short(run))
                return;
            moved |= mode_at(run->problem, route, place)->kind == VISIT_TASK &&
                     drop_and_add(run, route, place);
        }
    }
}

/* Whether the deadhead path before a place can pass through the point. */
static bool passes(Run *run, String tour, int place, int point) {
    Mode there = {.entry = point, .exit = point};
    return detour(run, mode_at(run->problem, tour, place - 1), &there,
                  mode_at(run->problem, tour, place)) == 0;
}

void carpet_switch(Run *run, String tour) {
    int first = random_below(&run->random, tour.count);
    int point = mode_at(run->problem, tour, first)->entry;
    int end = NONE;
    for (int place = first + 1, found = 0; place <= min_int(tour.count, first + HORIZON); place++)
        if (passes(run, tour, place, point) && random_below(&run->random, ++found) == 0)
            end = place;
    if (end != NONE)
        string_reverse(run->problem, (String){&tour.modes[first], end - first});
}
