/* Every task gets all its passes on all the days of one pattern, or is left out. */
#include <stdio.h>

#include "model/day_names.h"
#include "model/days.h"
#include "model/verify_parts.h"

static Visit *visit_on(Verifier *verifier, Served *served, int day) {
    Visit **place = &served->visits;
    while (*place && (*place)->day != day)
        place = &(*place)->next;
    if (!*place && (*place = ARENA_NEW(&verifier->arena, Visit, 1)))
        **place = (Visit){.day = day, .first_route = verifier->route};
    served->days |= days_of_one(day);
    return *place;
}

void verify_count_pass(Verifier *verifier, const char *kind, const char *id, size_t slot,
                       int passes) {
    int day = verifier->solution->routes[verifier->route].day;
    Visit *visit = visit_on(verifier, &verifier->served[slot], day);
    if (!visit || ++visit->passes <= passes)
        return;
    DaysText when = days_phrase(verifier->instance, days_of_one(day));
    if (passes == 1)
        verify_broken(verifier, "", "%s %s is served twice%s, first in /routes/%d", kind, id,
                      when.text, visit->first_route);
    else
        verify_broken(verifier, "", "%s %s is served %d times%s, but takes %d passes", kind, id,
                      visit->passes, when.text, passes);
}

/* Where other routes may serve the task too, its days need only be part of a pattern. */
static bool are_allowed(const Verifier *verifier, const Need *need, Days days) {
    const Instance *instance = verifier->instance;
    Days patterns[MAX_DAY_PATTERNS];
    return verifier->is_partial
               ? need_list_patterns(instance, need, days, all_days(instance), patterns) > 0
               : need_allows_days(instance, need, days);
}

static void check_pattern(Verifier *verifier, const char *kind, const char *id, const Need *need,
                          Days days) {
    if (!days || are_allowed(verifier, need, days))
        return;
    const Instance *instance = verifier->instance;
    char rule[200] = "must be served on one day only";
    if (need->patterns.count == 1)
        snprintf(rule, sizeof rule, "must be served%.150s",
                 days_phrase(instance, need->patterns.items[0]).text);
    else if (need->patterns.count > 1)
        snprintf(rule, sizeof rule, "that is %s of its day_patterns",
                 verifier->is_partial ? "part of none" : "none");
    else if (need->frequency > 1)
        snprintf(rule, sizeof rule, "must be served on %d evenly spaced days", need->frequency);
    verify_broken(verifier, "/routes", "%s %s is served%s, but %s", kind, id,
                  days_phrase(instance, days).text, rule);
}

static void check_passes(Verifier *verifier, const Link *link, const char *side,
                         const Served *served) {
    for (const Visit *visit = served->visits; visit; visit = visit->next)
        if (visit->passes < link->passes)
            verify_broken(verifier, "/routes",
                          "link %s gets %d of its %d passes%s%s, and must get all or none",
                          link->label.id, visit->passes, link->passes, side,
                          days_phrase(verifier->instance, days_of_one(visit->day)).text);
}

static void check_link(Verifier *verifier, int index) {
    static const char *const sides[] = {" forward", " backward"};
    const Instance *instance = verifier->instance;
    const Link *link = &instance->links[index];
    const Served *served[] = {&verifier->served[link_slot(instance, index, FORWARD)],
                              &verifier->served[link_slot(instance, index, BACKWARD)]};
    Days forward = served[FORWARD]->days;
    Days backward = served[BACKWARD]->days;
    bool has_sides = link->service == SERVICE_BOTH;
    for (int side = 0; side <= has_sides && !verifier->is_partial; side++)
        check_passes(verifier, link, has_sides ? sides[side] : "", served[side]);
    if (forward && backward && forward != backward &&
        !(verifier->is_partial && are_allowed(verifier, &link->need, forward | backward)))
        verify_broken(verifier, "/routes",
                      "link %s is served forward%s and backward%s, but its sides must share their "
                      "days",
                      link->label.id, days_phrase(instance, forward).text,
                      days_phrase(instance, backward).text);
    else
        check_pattern(verifier, "link", link->label.id, &link->need, forward | backward);
}

void verify_schedules(Verifier *verifier) {
    const Instance *instance = verifier->instance;
    for (int i = 0; i < instance->link_count; i++)
        check_link(verifier, i);
    for (int i = 0; i < instance->stop_count; i++)
        check_pattern(verifier, "stop", instance->stops[i].label.id, &instance->stops[i].need,
                      verifier->served[stop_slot(instance, i)].days);
}

/* How many of the link's tasks (none, one or two) no route serves. */
static int missed_on_link(const Verifier *verifier, int index) {
    const Instance *instance = verifier->instance;
    const Link *link = &instance->links[index];
    if (!link->required)
        return 0;
    return !verifier->served[link_slot(instance, index, FORWARD)].days +
           (link->service == SERVICE_BOTH &&
            !verifier->served[link_slot(instance, index, BACKWARD)].days);
}

static void mark_listed(Verifier *verifier, bool *listed) {
    const Instance *instance = verifier->instance;
    for (int i = 0; i < verifier->solution->unserved_count; i++) {
        const Unserved *entry = &verifier->solution->unserved[i];
        int item = entry->item;
        char pointer[32];
        snprintf(pointer, sizeof pointer, "/unserved/%d", i);
        if (!in_list(item, entry->is_stop ? instance->stop_count : instance->link_count)) {
            verify_broken(verifier, pointer, "the entry names no task of the instance");
        } else if (entry->is_stop) {
            listed[stop_slot(instance, item)] = true;
            if (verifier->served[stop_slot(instance, item)].days)
                verify_broken(verifier, pointer, "stop %s is listed as unserved, but is served",
                              instance->stops[item].label.id);
        } else {
            listed[link_slot(instance, item, FORWARD)] = true;
            if (missed_on_link(verifier, item) == 0)
                verify_broken(verifier, pointer, "link %s is listed as unserved, but %s",
                              instance->links[item].label.id,
                              instance->links[item].required ? "is served" : "needs no service");
        }
    }
}

static void leave_out(Verifier *verifier, const char *kind, const char *id, const Need *need,
                      int tasks, bool listed) {
    if (tasks == 0)
        return;
    if (need->optional)
        verifier->solution->penalty_cost += tasks * need->penalty;
    else
        verifier->solution->complete = false;
    if (!listed)
        verify_broken(verifier, "/unserved", "%s %s is neither served nor listed as unserved", kind,
                      id);
}

void verify_left_out(Verifier *verifier) {
    const Instance *instance = verifier->instance;
    bool *listed = ARENA_NEW(&verifier->arena, bool, task_slot_count(instance));
    if (!listed)
        return;
    mark_listed(verifier, listed);
    verifier->solution->complete = true;
    for (int i = 0; i < instance->link_count; i++)
        leave_out(verifier, "link", instance->links[i].label.id, &instance->links[i].need,
                  missed_on_link(verifier, i), listed[link_slot(instance, i, FORWARD)]);
    for (int i = 0; i < instance->stop_count; i++)
        leave_out(verifier, "stop", instance->stops[i].label.id, &instance->stops[i].need,
                  !verifier->served[stop_slot(instance, i)].days, listed[stop_slot(instance, i)]);
}
