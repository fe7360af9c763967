#include "model/changes.h"

#include <stdlib.h>
#include <string.h>

#include "base/minmax.h"
#include "base/ranking.h"
#include "model/comparison.h"
#include "model/days.h"

/* A route that had no day cannot have left it. */
static bool keeps_day(const Route *earlier, const Route *later) {
    return earlier->day == later->day || (earlier->day == NONE && !earlier->lost_day);
}

/* By task slot, whether no plan could serve the task. NULL when memory runs out. */
static bool *mark_impossible(Comparison *comparison) {
    const Instance *instance = comparison->instance;
    bool *impossible = ARENA_NEW(&comparison->arena, bool, task_slot_count(instance));
    for (int i = 0; impossible && i < comparison->later->unserved_count; i++) {
        const Unserved *entry = &comparison->later->unserved[i];
        size_t slot = entry->is_stop ? stop_slot(instance, entry->item)
                                     : link_slot(instance, entry->item, entry->direction);
        impossible[slot] = entry->reason < REASON_FLEET_FULL;
    }
    return impossible;
}

/* How many of these passes over a task the instance still asks for. */
static int count_passes_to_keep(const Instance *instance, size_t slot, const DayPasses *earlier) {
    size_t first_stop = stop_slot(instance, 0);
    const Link *link = slot < first_stop ? &instance->links[slot / 2] : NULL;
    const Need *need = link ? &link->need : &instance->stops[slot - first_stop].need;
    int each_day = link ? link->passes : 1;
    int count = earlier->on_lost_days + earlier->without_day;
    for (int day = 0; day < cycle_length(instance); day++)
        count += min_int(earlier->on[day], each_day);
    return min_int(count, each_day * need_most_days(need));
}

int count_moved_tasks(const Instance *instance, const Solution *earlier, const Solution *later) {
    Comparison comparison;
    const bool *impossible = comparison_init(&comparison, instance, earlier, later)
                                 ? mark_impossible(&comparison)
                                 : NULL;
    int moved = impossible ? 0 : NONE;
    for (size_t slot = 0; impossible && slot < task_slot_count(instance); slot++) {
        DayPasses passes = count_earlier_passes(&comparison, slot);
        moved += impossible[slot] ? 0 : count_passes_to_keep(instance, slot, &passes);
    }
    for (int route = 0; impossible && route < later->route_count; route++) {
        int namesake = route_ids_find(&comparison.earlier_ids, later->routes[route].id);
        if (namesake != NONE && keeps_day(&earlier->routes[namesake], &later->routes[route])) {
            compare_route(&comparison, route);
            moved -= comparison.common[namesake];
        }
    }
    arena_free(&comparison.arena);
    return moved;
}

static int count_changes_of_day(const Instance *instance, size_t slot, DayPasses earlier,
                                DayPasses later) {
    earlier.without_day = 0;
    int changed = count_passes_to_keep(instance, slot, &earlier);
    for (int day = 0; day < instance->day_count; day++)
        changed -= min_int(earlier.on[day], later.on[day]);
    return changed;
}

int count_changed_days(const Instance *instance, const Solution *earlier, const Solution *later) {
    if (instance->day_count == 0)
        return 0;
    Comparison before;
    Comparison after = {0}; /* only for the later plan's passes */
    bool ready = comparison_init(&before, instance, earlier, later) &&
                 comparison_init(&after, instance, later, later);
    const bool *impossible = ready ? mark_impossible(&before) : NULL;
    int changed = impossible ? 0 : NONE;
    for (size_t slot = 0; impossible && slot < task_slot_count(instance); slot++)
        if (!impossible[slot])
            changed += count_changes_of_day(instance, slot, count_earlier_passes(&before, slot),
                                            count_earlier_passes(&after, slot));
    arena_free(&before.arena);
    arena_free(&after.arena);
    return changed;
}

static void name_by_pinned_tasks(const Instance *instance, Solution *later) {
    for (int i = 0; i < later->route_count; i++) {
        Route *route = &later->routes[i];
        for (int step = 0; !route->id && step < route->step_count; step++) {
            const Need *need = step_need(instance, &route->steps[step]);
            if (need && need->route)
                route->id = arena_text(&later->arena, need->route);
        }
    }
}

typedef struct {
    int passes, earlier, later;
    bool keeps_day;
} Pair;

/* Those of one day come first, and then those with the most passes in common. */
static int compare_pairs(const void *left, const void *right) {
    const Pair *a = left;
    const Pair *b = right;
    if (a->keeps_day != b->keeps_day)
        return b->keeps_day - a->keeps_day;
    if (a->passes != b->passes)
        return b->passes - a->passes;
    return a->earlier != b->earlier ? a->earlier - b->earlier : a->later - b->later;
}

/* Each later route without an id, with each earlier route that it has a pass in common with. */
static Pair *list_pairs(Comparison *comparison, int *count) {
    Pair *pairs = NULL;
    int capacity = 0;
    for (int route = 0; route < comparison->later->route_count; route++) {
        if (comparison->later->routes[route].id)
            continue;
        compare_route(comparison, route);
        for (int i = 0; i < comparison->partner_count; i++) {
            int partner = comparison->partners[i];
            if (!(pairs = arena_grow(&comparison->arena, pairs, *count, &capacity, sizeof *pairs)))
                return NULL;
            pairs[(*count)++] = (Pair){comparison->common[partner], partner, route,
                                       keeps_day(&comparison->earlier->routes[partner],
                                                 &comparison->later->routes[route])};
        }
    }
    return pairs;
}

static void name_by_common_tasks(Comparison *comparison, Solution *later) {
    int count = 0;
    Pair *pairs = list_pairs(comparison, &count);
    bool *taken = ARENA_NEW(&comparison->arena, bool, comparison->earlier->route_count);
    if (!pairs || !taken)
        return;
    for (int route = 0; route < later->route_count; route++) {
        int namesake = route_ids_find(&comparison->earlier_ids, later->routes[route].id);
        if (namesake != NONE)
            taken[namesake] = true;
    }
    qsort(pairs, (size_t)count, sizeof *pairs, compare_pairs);
    for (const Pair *pair = pairs; pair < pairs + count; pair++) {
        const char *id = comparison->earlier->routes[pair->earlier].id;
        if (id && !taken[pair->earlier] && !later->routes[pair->later].id) {
            later->routes[pair->later].id = arena_text(&later->arena, id);
            taken[pair->earlier] = true;
        }
    }
}

enum { ID_NUMBERS = 1000 * 1000 * 1000 }; /* number_in_id stays below this */

/* The whole number that the id spells, or 0 if it is NULL or anything else, such as "07". */
static size_t number_in_id(const char *id) {
    size_t digits = id ? strspn(id, "0123456789") : 0;
    return digits > 0 && digits < 10 && id[0] != '0' && !id[digits] ? strtoul(id, NULL, 10) : 0;
}

static void mark_number(bool *taken, size_t limit, const char *id) {
    size_t number = number_in_id(id);
    if (number < limit)
        taken[number] = true;
}

static void name_by_free_numbers(Comparison *comparison, Solution *later) {
    const Instance *instance = comparison->instance;
    const Solution *earlier = comparison->earlier;
    /* Even if every task and route names another number, those needed are below this. */
    size_t limit =
        task_slot_count(instance) + (size_t)earlier->route_count + (size_t)later->route_count + 1;
    bool *taken = ARENA_NEW(&comparison->arena, bool, limit);
    if (!taken)
        return;
    for (int i = 0; i < instance->link_count; i++)
        if (instance->links[i].required)
            mark_number(taken, limit, instance->links[i].need.route);
    for (int i = 0; i < instance->stop_count; i++)
        mark_number(taken, limit, instance->stops[i].need.route);
    for (int i = 0; i < earlier->route_count; i++)
        mark_number(taken, limit, earlier->routes[i].id);
    for (int i = 0; i < later->route_count; i++)
        mark_number(taken, limit, later->routes[i].id);
    for (int i = 0, number = 1; i < later->route_count; i++) {
        if (later->routes[i].id)
            continue;
        while (taken[number])
            number++;
        later->routes[i].id = arena_format(&later->arena, "%d", number++);
    }
}

static void inherit_names_and_order(Comparison *comparison, Solution *later) {
    const Solution *earlier = comparison->earlier;
    Ranked *order = ARENA_NEW(&comparison->arena, Ranked, later->route_count);
    Route *routes = ARENA_NEW(&comparison->arena, Route, later->route_count);
    if (!order || !routes)
        return;
    for (int i = 0; i < later->route_count; i++) {
        routes[i] = later->routes[i];
        int namesake = route_ids_find(&comparison->earlier_ids, routes[i].id);
        if (namesake != NONE && earlier->routes[namesake].name)
            routes[i].name = arena_text(&later->arena, earlier->routes[namesake].name);
        double place_if_new = earlier->route_count + (double)routes[i].day * ID_NUMBERS +
                              (double)number_in_id(routes[i].id);
        order[i] = (Ranked){namesake == NONE ? place_if_new : namesake, i};
    }
    ranking_sort(order, later->route_count);
    for (int i = 0; i < later->route_count; i++)
        later->routes[i] = routes[order[i].item];
}

bool name_routes(const Instance *instance, const Solution *earlier, Solution *later) {
    static const Solution no_routes = {0};
    Comparison comparison;
    bool ready = comparison_init(&comparison, instance, earlier ? earlier : &no_routes, later);
    if (ready) {
        name_by_pinned_tasks(instance, later);
        name_by_common_tasks(&comparison, later);
        name_by_free_numbers(&comparison, later);
        inherit_names_and_order(&comparison, later);
    }
    bool named = ready && !comparison.arena.failed && !later->arena.failed;
    arena_free(&comparison.arena);
    return named;
}
