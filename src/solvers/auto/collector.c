#include "solvers/auto/collector.h"

bool collector_init(Collector *collector, Arena *arena, const Problem *whole) {
    return route_pool_init(&collector->pool, arena, whole) &&
           plan_init(&collector->folded, arena, whole) &&
           plan_init(&collector->unfolded, arena, whole);
}

void collector_follow(Collector *collector, const Annealer *annealer, Oracle *oracle,
                      int iterations) {
    collector->skipped += iterations;
    if ((double)collector->skipped < SAMPLING_PER_TASK * annealer->problem->task_count)
        return;
    collector->skipped = 0;
    const Plan *plan = &collector->folded;
    draft_export(&annealer->draft, &collector->folded);
    if (collector->subproblem) {
        subproblem_unfold(collector->subproblem, &collector->folded, &collector->unfolded);
        plan = &collector->unfolded;
    }
    route_pool_add(&collector->pool, oracle, plan,
                   collector->outside + annealer_rise(annealer, &(Totals){0}));
}
