#include "tests/support/brute_visits.h"

#include <criterion/criterion.h>
#include <string.h>

static void add_task(BruteVisits *visits, const Instance *instance, Unserved task) {
    const Link *link = task.is_stop ? NULL : &instance->links[task.item];
    const Need *need = unserved_need(instance, &task);
    int passes = link ? link->passes : 1;
    cr_assert_leq(visits->count + passes, BRUTE_FORCE_TASKS);
    BruteVisit visit = {task, need, link ? link_demand(link, task.direction) : need->demand,
                        .same_task = ((1 << passes) - 1) << visits->count};
    for (int pass = 0; pass < passes; pass++)
        visits->items[visits->count++] = visit;
}

static void relate(BruteVisit *visit, const BruteVisits *visits) {
    const Need *need = visit->need;
    for (int i = 0; i < visits->count; i++) {
        const Need *other = visits->items[i].need;
        if (need->route && other->route) {
            bool is_same = strcmp(need->route, other->route) == 0;
            *(is_same ? &visit->same_route : &visit->not_after) |= 1 << i;
        }
        if (need->priority > 0 && other->priority > need->priority)
            visit->not_after |= 1 << i;
    }
}

BruteVisits brute_visits(const Instance *instance) {
    BruteVisits visits = {0};
    for (int i = 0; i < instance->link_count; i++) {
        const Link *link = &instance->links[i];
        if (link->required)
            add_task(&visits, instance, (Unserved){.item = i, .direction = FORWARD});
        if (link->required && link->service == SERVICE_BOTH)
            add_task(&visits, instance, (Unserved){.item = i, .direction = BACKWARD});
    }
    for (int i = 0; i < instance->stop_count; i++)
        add_task(&visits, instance, (Unserved){.is_stop = true, .item = i});
    for (int i = 0; i < visits.count; i++)
        relate(&visits.items[i], &visits);
    return visits;
}

bool brute_step_makes(const Instance *instance, const Step *step, const BruteVisit *visit) {
    if (visit->task.is_stop != (step->type == STEP_STOP) || visit->task.item != step->item)
        return false;
    if (visit->task.is_stop)
        return true;
    Service service = instance->links[step->item].service;
    if (service == SERVICE_BOTH)
        return step->direction == visit->task.direction;
    return service != (step->direction == FORWARD ? SERVICE_BACKWARD : SERVICE_FORWARD);
}
