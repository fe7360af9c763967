#include "graph/patterns.h"

#include <string.h>

PatternFinder patterns_begin(Problem *problem, const Services *services) {
    PatternFinder finder = {problem, services};
    for (int i = 0; i < problem->instance->vehicle_count; i++)
        finder.working_days |= vehicle_days(problem->instance, &problem->instance->vehicles[i]);
    return finder;
}

/* A link's two sides share their days. */
static Days earlier_days(const PatternFinder *finder, const Task *task, bool only_locked) {
    const Instance *instance = finder->problem->instance;
    if (task->is_stop)
        return services_days(finder->services, stop_slot(instance, task->item), only_locked);
    return services_days(finder->services, link_slot(instance, task->item, FORWARD), only_locked) |
           services_days(finder->services, link_slot(instance, task->item, BACKWARD), only_locked);
}

static int keep_smallest(Days *patterns, int count) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
        if (kept > 0 && days_count(patterns[i]) < days_count(patterns[0]))
            kept = 0;
        if (kept == 0 || days_count(patterns[i]) == days_count(patterns[0]))
            patterns[kept++] = patterns[i];
    }
    return kept;
}

static DayPatterns copy_of(PatternFinder *finder, const Days *patterns, int count) {
    Days *items = ARENA_NEW(&finder->problem->arena, Days, count);
    return items ? (DayPatterns){memcpy(items, patterns, (size_t)count * sizeof *items), count}
                 : (DayPatterns){0};
}

DayPatterns patterns_find(PatternFinder *finder, const Task *task) {
    const Instance *instance = finder->problem->instance;
    const Need *need = task_need(instance, task);
    Days locked = instance->day_count ? earlier_days(finder, task, true) : 0;
    DayPatterns *known =
        need->patterns.count || locked ? NULL : &finder->by_frequency[need_most_days(need)];
    if (known && known->items)
        return *known;
    Days earlier = locked ? earlier_days(finder, task, false) : 0;
    if (locked && !(earlier & ~finder->working_days) && need_allows_days(instance, need, earlier))
        return copy_of(finder, &earlier, 1);
    Days patterns[MAX_DAY_PATTERNS];
    int count = keep_smallest(
        patterns, need_list_patterns(instance, need, locked, finder->working_days, patterns));
    DayPatterns found = copy_of(finder, patterns, locked ? min_int(count, 1) : count);
    if (known)
        *known = found;
    return found;
}
