#include "tests/support/brute_force.h"

#include <criterion/criterion.h>
#include <math.h>

#include "tests/support/brute_routes.h"

typedef struct {
    const Instance *instance;
    BruteTasks tasks;
} Search;

static void add_task(Search *search, BruteTask task) {
    cr_assert_lt(search->tasks.count, BRUTE_FORCE_TASKS);
    search->tasks.items[search->tasks.count++] = task;
}

static void list_tasks(Search *search) {
    const Instance *instance = search->instance;
    for (int i = 0; i < instance->link_count; i++) {
        const Link *link = &instance->links[i];
        if (link->required && link->service == SERVICE_BOTH) {
            add_task(search, (BruteTask){&link->need, NULL, i, SERVICE_FORWARD});
            add_task(search, (BruteTask){&link->need, NULL, i, SERVICE_BACKWARD});
        } else if (link->required) {
            add_task(search, (BruteTask){&link->need, NULL, i, link->service});
        }
    }
    for (int i = 0; i < instance->stop_count; i++)
        add_task(search,
                 (BruteTask){.need = &instance->stops[i].need, .stop = &instance->stops[i]});
}

static SetCosts together(const SetCosts *a, const SetCosts *b) {
    SetCosts costs = *a;
    for (int set = 1; set < TASK_SETS; set++)
        for (int part = set; part > 0; part = (part - 1) & set)
            costs.of[set] = fmin(costs.of[set], a->of[set ^ part] + b->of[part]);
    return costs;
}

static bool depot_can_take(const Search *search, const Depot *depot, int set) {
    for (int k = 0; k < search->instance->dimensions; k++) {
        double load = 0;
        for (int i = 0; i < search->tasks.count; i++)
            load += set >> i & 1 ? search->tasks.items[i].need->demand[k] : 0;
        if (load > depot->capacity[k] + PLAY)
            return false;
    }
    return true;
}

static SetCosts one_depot(Search *search, int depot) {
    const Instance *instance = search->instance;
    SetCosts costs = brute_nothing_served();
    for (int i = 0; i < instance->vehicle_count; i++) {
        const Vehicle *vehicle = &instance->vehicles[i];
        if (vehicle->depot != NONE && vehicle->depot != depot)
            continue;
        SetCosts route = brute_routes(instance, &search->tasks, vehicle, depot);
        for (int used = 0; used < vehicle->count && used < search->tasks.count; used++)
            costs = together(&costs, &route);
    }
    for (int set = 1; set < TASK_SETS; set++)
        if (!depot_can_take(search, &instance->depots[depot], set))
            costs.of[set] = INFINITY;
    return costs;
}

/* The plan that serves just this set; its cost is INFINITY if there is none. */
static Optimum plan_for(const Search *search, const SetCosts *costs, int set) {
    Optimum plan = {0, costs->of[set]};
    for (int i = 0; i < search->tasks.count; i++) {
        const Need *need = search->tasks.items[i].need;
        if (set >> i & 1)
            continue;
        if (need->optional)
            plan.cost += need->penalty;
        else
            plan.left_out++;
    }
    return plan;
}

static SetCosts all_plans(Search *search) {
    list_tasks(search);
    SetCosts costs = brute_nothing_served();
    for (int depot = 0; depot < search->instance->depot_count; depot++) {
        SetCosts more = one_depot(search, depot);
        costs = together(&costs, &more);
    }
    return costs;
}

bool brute_force_serves(const Instance *instance, const Unserved *task) {
    Search search = {.instance = instance};
    SetCosts costs = all_plans(&search);
    bool has_sides = !task->is_stop && instance->links[task->item].service == SERVICE_BOTH;
    int index = 0;
    while (search.tasks.items[index].need != unserved_need(instance, task))
        index++;
    index += has_sides && task->direction == BACKWARD;
    for (int set = 1; set < TASK_SETS; set++)
        if (set >> index & 1 && isfinite(costs.of[set]))
            return true;
    return false;
}

Optimum brute_force(const Instance *instance) {
    Search search = {.instance = instance};
    SetCosts costs = all_plans(&search);
    Optimum best = plan_for(&search, &costs, 0);
    for (int set = 1; set < TASK_SETS; set++) {
        Optimum plan = plan_for(&search, &costs, set);
        if (isfinite(plan.cost) && (plan.left_out < best.left_out ||
                                    (plan.left_out == best.left_out && plan.cost < best.cost)))
            best = plan;
    }
    return best;
}
