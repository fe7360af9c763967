#include "graph/services.h"

static bool serves_task(const Instance *instance, const Step *step) {
    return step->type == STEP_STOP ||
           (step->type == STEP_SERVE && instance->links[step->item].required);
}

bool services_list(Services *services, Arena *arena, const Instance *instance,
                   const Solution *earlier) {
    size_t steps = 0;
    for (int route = 0; earlier && route < earlier->route_count; route++)
        steps += (size_t)earlier->routes[route].step_count;
    *services = (Services){ARENA_NEW(arena, int, task_slot_count(instance)),
                           ARENA_NEW(arena, EarlierPass, steps)};
    int count = 0;
    for (int index = earlier ? earlier->route_count - 1 : NONE; !arena->failed && index >= 0;
         index--) {
        const Route *route = &earlier->routes[index];
        for (int i = 0; i < route->step_count; i++) {
            const Step *step = &route->steps[i];
            if (!serves_task(instance, step))
                continue;
            int *first = &services->first[step->type == STEP_STOP
                                              ? stop_slot(instance, step->item)
                                              : link_slot(instance, step->item, step->direction)];
            services->entries[count] = (EarlierPass){index, route->day, route->locked, *first};
            *first = ++count;
        }
    }
    return !arena->failed;
}

Days services_days(const Services *services, size_t slot, bool only_locked) {
    Days days = 0;
    for (const EarlierPass *pass = services_first(services, slot); pass;
         pass = services_next(services, pass))
        if (pass->day != NONE && (pass->locked || !only_locked))
            days |= days_of_one(pass->day);
    return days;
}
