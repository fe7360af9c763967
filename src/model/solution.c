#include "model/solution.h"

#include <math.h>

const char *const STEP_NAMES[] = {"drive", "serve", "stop", "facility", "break", NULL};

Solution *solution_new(void) {
    Arena arena = {0};
    Solution *solution = ARENA_NEW(&arena, Solution, 1);
    if (solution)
        *solution = (Solution){arena, .lower_bound = NAN};
    return solution;
}

void solution_free(Solution *solution) {
    if (solution)
        arena_free(&solution->arena);
}

/* The tolerance is needed because the cost and the bound are summed in different orders. */
bool solution_is_optimal(const Solution *solution) {
    return solution->cost <= solution->lower_bound * (1 + 1e-12);
}

double solution_gap(const Solution *solution) {
    if (solution_is_optimal(solution))
        return 0;
    return solution->lower_bound > 0
               ? ceil((solution->cost / solution->lower_bound - 1) * 1e8) / 1e8
               : NAN;
}

Route *solution_copy_routes(const Solution *solution, Arena *arena) {
    Route *routes = ARENA_NEW(arena, Route, solution->route_count);
    for (int i = 0; routes && i < solution->route_count; i++) {
        routes[i] = solution->routes[i];
        routes[i].id = routes[i].id ? arena_text(arena, routes[i].id) : NULL;
        routes[i].name = routes[i].name ? arena_text(arena, routes[i].name) : NULL;
        routes[i].steps = ARENA_NEW(arena, Step, routes[i].step_count);
        if (arena->failed)
            return NULL;
        for (int step = 0; step < routes[i].step_count; step++)
            routes[i].steps[step] = solution->routes[i].steps[step];
    }
    return routes;
}

const char *reason_name(Reason reason) {
    static const char *const names[REASON_COUNT] = {
        "closed",      "unreachable",   "no_return", "too_large",  "skills",  "over_capacity",
        "time_window", "over_duration", "days",      "fleet_full", "skipped",
    };
    return names[reason];
}

bool solution_has_locked_routes(const Solution *solution) {
    for (int i = 0; solution && i < solution->route_count; i++)
        if (solution->routes[i].locked)
            return true;
    return false;
}
