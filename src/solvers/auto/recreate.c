#include "solvers/auto/recreate.h"

#include "search/strings.h"
#include "solvers/auto/eject.h"
#include "solvers/auto/insert.h"

typedef enum { ORDER_RANDOM, ORDER_LARGE, ORDER_FAR, ORDER_NEAR, ORDER_SMALL, ORDER_URGENT } Order;

static Order choose_order(Annealer *annealer) {
    static const Order usual[] = {ORDER_RANDOM, ORDER_RANDOM, ORDER_RANDOM, ORDER_RANDOM,
                                  ORDER_LARGE,  ORDER_LARGE,  ORDER_LARGE,  ORDER_LARGE,
                                  ORDER_FAR,    ORDER_FAR,    ORDER_NEAR};
    /* When the fleet is too small, inserting the small tasks first serves the most tasks. */
    if (annealer->prices.strict && annealer_chance(annealer, 0.2))
        return ORDER_SMALL;
    if (annealer->problem->has_windows && annealer_chance(annealer, 0.2))
        return ORDER_URGENT;
    return usual[random_below(&annealer->random, sizeof usual / sizeof *usual)];
}

static double order_key(Annealer *annealer, Order order, int task) {
    const TaskFacts *facts = &annealer->facts[task];
    double chance = random_unit(&annealer->random);
    double jitter = 1 + chance * 1e-6; /* breaks ties */
    switch (order) {
    case ORDER_LARGE:
        return -facts->size * jitter;
    case ORDER_SMALL:
        return facts->size * jitter;
    case ORDER_FAR:
        return -(double)facts->round_trip * jitter;
    case ORDER_NEAR:
        return (double)facts->round_trip * jitter;
    case ORDER_URGENT:
        return (double)(annealer->problem->tasks[task].close -
                        annealer->problem->tasks[task].open) *
               jitter;
    default:
        return chance;
    }
}

/* Optional tasks may pay only as a group, so sometimes all go in, and those that do not pay for
 * their own detour come out again. */
static void drop_unprofitable(Annealer *annealer) {
    Draft *draft = &annealer->draft;
    for (int i = 0; i < annealer->removed_count; i++) {
        int task = annealer->removed[i].item;
        const Task *details = &annealer->problem->tasks[task];
        if (details->optional && details->passes == 1 && draft_has(draft, task) &&
            draft_saving(draft, task) > details->penalty) {
            remove_task(draft, task);
            draft_leave_out(draft, task);
        }
    }
}

/* Keeps the order among tasks of equal importance. */
static void put_important_first(Annealer *annealer) {
    Ranked *removed = annealer->removed;
    const Task *tasks = annealer->problem->tasks;
    for (int i = 1; i < annealer->removed_count; i++) {
        Ranked next = removed[i];
        int place = i;
        for (; place > 0 && tasks[removed[place - 1].item].importance < tasks[next.item].importance;
             place--)
            removed[place] = removed[place - 1];
        removed[place] = next;
    }
}

static void order_removed(Annealer *annealer) {
    Order order = choose_order(annealer);
    for (int i = 0; i < annealer->removed_count; i++)
        annealer->removed[i].key = order_key(annealer, order, annealer->removed[i].item);
    ranking_sort(annealer->removed, annealer->removed_count);
    if (annealer->problem->has_priorities && annealer->prices.strict &&
        annealer_chance(annealer, 0.5))
        put_important_first(annealer);
}

/* The least that the draft's price will have risen once the tasks still to come are in. */
static double least_rise(Annealer *annealer, const Totals *before, Cost to_come) {
    draft_settle(&annealer->draft);
    return annealer_rise(annealer, before) + (double)(to_come - annealer->draft.waiting_cost);
}

bool recreate(Annealer *annealer, const Totals *before, double allowed) {
    Draft *draft = &annealer->draft;
    Cost to_come = 0;
    for (int i = 0; i < annealer->removed_count; i++)
        to_come += annealer->problem->tasks[annealer->removed[i].item].least_increase;
    if (least_rise(annealer, before, to_come) >= 0 && !draft->totals.broken &&
        annealer_chance(annealer, NO_SAVING_SKIP))
        return false;
    order_removed(annealer);
    bool generous = annealer->problem->has_optional_tasks && annealer_chance(annealer, 0.3);
    Insertion usual = generous ? INSERT_REGARDLESS : INSERT_CHEAPEST;
    Insertion first = annealer_chance(annealer, NEW_ROUTE_SHARE) ? INSERT_ALONE : usual;
    for (int i = 0; i < annealer->removed_count; i++) {
        int task = annealer->removed[i].item;
        insert_task(annealer, task, i ? usual : first);
        to_come -= annealer->problem->tasks[task].least_increase;
        /* After the last task, ejections may still mend an overload. */
        bool may_mend = annealer->ejects && i + 1 == annealer->removed_count;
        if (!generous && !may_mend && least_rise(annealer, before, to_come) > allowed &&
            !draft->totals.broken)
            return false;
    }
    if (generous)
        drop_unprofitable(annealer);
    for (int i = 0; annealer->problem->has_passes && i < annealer->removed_count; i++)
        leave_out_other_passes(draft, annealer->removed[i].item);
    return annealer_accepts(annealer, before, allowed) ||
           (annealer->ejects && eject_overload(annealer, before, allowed));
}
