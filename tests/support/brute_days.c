#include "tests/support/brute_days.h"

#include "model/days.h"

typedef struct {
    const Instance *instance;
    const BruteVisits *visits;
    const DayCosts *costs;
    Days chosen[BRUTE_FORCE_TASKS]; /* by visit; 0 if it is left out */
    BruteSchedules cheapest;
} Search;

static void try_schedule(Search *search) {
    BruteSchedule schedule = {0};
    int served = 0;
    for (int day = 0; day < cycle_length(search->instance); day++) {
        for (int i = 0; i < search->visits->count; i++)
            schedule.visits[day] |= days_have(search->chosen[i], day) << i;
        schedule.cost += search->costs->of[day][schedule.visits[day]];
        served |= schedule.visits[day];
    }
    if (schedule.cost < search->cheapest.of[served].cost)
        search->cheapest.of[served] = schedule;
}

/* A task's passes share their days. So do a link's sides, and the tasks that are pinned to one
 * route, unless one of the two is left out. */
static bool agrees_with_earlier(const Search *search, int index, Days days) {
    const BruteVisit *visit = &search->visits->items[index];
    for (int i = 0; i < index; i++) {
        bool is_tied = search->visits->items[i].need == visit->need || visit->same_route >> i & 1;
        if (search->chosen[i] != days &&
            (visit->same_task >> i & 1 || (is_tied && days && search->chosen[i])))
            return false;
    }
    return true;
}

static void choose_days(Search *search, int index) {
    if (index == search->visits->count) {
        try_schedule(search);
        return;
    }
    const Need *need = search->visits->items[index].need;
    for (Days days = 0; days <= all_days(search->instance); days++) {
        if ((days && !need_allows_days(search->instance, need, days)) ||
            !agrees_with_earlier(search, index, days))
            continue;
        search->chosen[index] = days;
        choose_days(search, index + 1);
    }
}

BruteSchedules brute_schedules(const Instance *instance, const BruteVisits *visits,
                               const DayCosts *costs) {
    Search search = {instance, visits, costs};
    for (int set = 0; set < VISIT_SETS; set++)
        search.cheapest.of[set].cost = INFINITY;
    choose_days(&search, 0);
    return search.cheapest;
}
