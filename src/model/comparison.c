#include "model/comparison.h"

/* The slot of the step's task, or NONE if it serves none. */
static int slot_of(const Instance *instance, const Step *step) {
    if (step->type == STEP_STOP)
        return (int)stop_slot(instance, step->item);
    if (step->type != STEP_SERVE || !instance->links[step->item].required)
        return NONE;
    return (int)link_slot(instance, step->item, step->direction);
}

static bool list_shares(Comparison *comparison) {
    int count = 0;
    int capacity = 0;
    for (int route = 0; route < comparison->earlier->route_count; route++) {
        const Route *earlier = &comparison->earlier->routes[route];
        for (int i = 0; i < earlier->step_count; i++) {
            int slot = slot_of(comparison->instance, &earlier->steps[i]);
            if (slot == NONE)
                continue;
            int first = comparison->first_share[slot];
            if (first && comparison->shares[first - 1].route == route) {
                comparison->shares[first - 1].passes++;
                continue;
            }
            comparison->shares =
                arena_grow(&comparison->arena, comparison->shares, count, &capacity, sizeof(Share));
            if (!comparison->shares)
                return false;
            comparison->shares[count++] = (Share){route, 1, first, 0, NONE};
            comparison->first_share[slot] = count;
        }
    }
    return true;
}

bool comparison_init(Comparison *comparison, const Instance *instance, const Solution *earlier,
                     const Solution *later) {
    *comparison = (Comparison){.instance = instance, .earlier = earlier, .later = later};
    Arena *arena = &comparison->arena;
    comparison->first_share = ARENA_NEW(arena, int, task_slot_count(instance));
    comparison->common = ARENA_NEW(arena, int, earlier->route_count);
    comparison->partners = ARENA_NEW(arena, int, earlier->route_count);
    return !arena->failed && route_ids_init(&comparison->earlier_ids, arena, earlier) &&
           list_shares(comparison);
}

static void match_pass(Comparison *comparison, Share *share, int route) {
    if (share->matcher != route) {
        share->matcher = route;
        share->matched = 0;
    }
    if (share->matched++ < share->passes && comparison->common[share->route]++ == 0)
        comparison->partners[comparison->partner_count++] = share->route;
}

void compare_route(Comparison *comparison, int route) {
    const Route *later = &comparison->later->routes[route];
    while (comparison->partner_count > 0)
        comparison->common[comparison->partners[--comparison->partner_count]] = 0;
    for (int i = 0; i < later->step_count; i++) {
        int slot = slot_of(comparison->instance, &later->steps[i]);
        int share = slot == NONE ? 0 : comparison->first_share[slot];
        for (; share; share = comparison->shares[share - 1].next)
            match_pass(comparison, &comparison->shares[share - 1], route);
    }
}

DayPasses count_earlier_passes(const Comparison *comparison, size_t slot) {
    DayPasses passes = {0};
    for (int next = comparison->first_share[slot]; next;) {
        const Share *share = &comparison->shares[next - 1];
        const Route *route = &comparison->earlier->routes[share->route];
        if (route->day != NONE)
            passes.on[route->day] += share->passes;
        else
            *(route->lost_day ? &passes.on_lost_days : &passes.without_day) += share->passes;
        next = share->next;
    }
    return passes;
}
