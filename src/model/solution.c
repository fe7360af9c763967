#include "model/solution.h"

const char *const STEP_NAMES[] = {"drive", "serve", "stop", "facility", NULL};

Solution *solution_new(void) {
    Arena arena = {0};
    Solution *solution = ARENA_NEW(&arena, Solution, 1);
    if (solution)
        solution->arena = arena;
    return solution;
}

void solution_free(Solution *solution) {
    if (solution)
        arena_free(&solution->arena);
}

const char *reason_name(Reason reason) {
    static const char *const names[REASON_COUNT] = {
        "unreachable", "no_return",     "skills",     "over_capacity",
        "time_window", "over_duration", "fleet_full", "skipped",
    };
    return names[reason];
}
