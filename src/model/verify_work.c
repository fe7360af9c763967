/* What tasks ask of a route, and the load that it carries. */
#include <string.h>

#include "model/verify_parts.h"

static void take_load(Drive *drive, const double *demand) {
    double *at_depot = &drive->verifier->depot_load[(size_t)drive->route->depot * MAX_DIMENSIONS];
    for (int k = 0; k < drive->instance->dimensions; k++) {
        drive->load[k] += demand[k];
        drive->route->load[k] += demand[k];
        at_depot[k] += demand[k];
        if (drive->overloaded || within_limit(drive->load[k], drive->vehicle->capacity[k]))
            continue;
        drive->overloaded = true;
        verify_broken(drive->verifier, "",
                      "the load reaches %.15g%s, over the capacity %.15g of vehicle %s",
                      drive->load[k], verify_dimension_phrase(drive->instance, k),
                      drive->vehicle->capacity[k], drive->vehicle->label.id);
    }
}

static void count_pass(Verifier *verifier, const char *kind, const char *id, size_t slot,
                       int passes) {
    Served *served = &verifier->served[slot];
    if (served->passes++ == 0)
        served->first_route = verifier->route;
    else if (passes == 1)
        verify_broken(verifier, "", "%s %s is served twice, first in /routes/%d", kind, id,
                      served->first_route);
    else if (served->passes > passes)
        verify_broken(verifier, "", "%s %s is served %d times, but takes %d passes", kind, id,
                      served->passes, passes);
}

static void check_priority(Drive *drive, const char *kind, const char *id, int priority) {
    if (priority == 0)
        return;
    if (priority < drive->priority)
        verify_broken(drive->verifier, "",
                      "%s %s has priority %d, but comes after a task of priority %d", kind, id,
                      priority, drive->priority);
    drive->priority = priority;
}

static void begin_task(Drive *drive, const Step *step, const char *kind, const char *id) {
    Verifier *verifier = drive->verifier;
    const Need *need = step_need(drive->instance, step);
    const char *route = drive->route->id;
    verify_windows(drive, need->windows, kind, id);
    check_priority(drive, kind, id, need->priority);
    if (need->route && (!route || strcmp(need->route, route) != 0))
        verify_broken(verifier, "",
                      "%s %s may be served only by route \"%s\", and this is route \"%s\"", kind,
                      id, need->route, route ? route : "");
    uint64_t lacking = need->skills & ~drive->vehicle->skills;
    if (lacking)
        verify_broken(verifier, "", "%s %s needs the skill \"%s\", which vehicle %s lacks", kind,
                      id, drive->instance->skills[__builtin_ctzll(lacking)],
                      drive->vehicle->label.id);
    take_load(drive, step_demand(drive->instance, step));
    drive->route->trips += !drive->on_trip;
    drive->on_trip = true;
}

void verify_begin_street(Drive *drive, const Step *step) {
    const Link *link = &drive->instance->links[step->item];
    if (!link->required) {
        verify_broken(drive->verifier, "", "link %s needs no service", link->label.id);
        return;
    }
    if (link->service == (step->direction == FORWARD ? SERVICE_BACKWARD : SERVICE_FORWARD))
        verify_broken(drive->verifier, "", "link %s must be served the other way, from %s to %s",
                      link->label.id, drive->instance->nodes[step->to].label.id,
                      drive->instance->nodes[step->from].label.id);
    count_pass(drive->verifier, "link", link->label.id,
               link_slot(drive->instance, step->item, step->direction), link->passes);
    begin_task(drive, step, "link", link->label.id);
}

void verify_begin_stop(Drive *drive, const Step *step) {
    const char *id = drive->instance->stops[step->item].label.id;
    count_pass(drive->verifier, "stop", id, stop_slot(drive->instance, step->item), 1);
    begin_task(drive, step, "stop", id);
}

/* When delivering, what is on board is what the trip has yet to hand over. */
static void count_loads_down(const Instance *instance, Route *route) {
    double ahead[MAX_DIMENSIONS] = {0};
    for (int i = route->step_count - 1; i >= 0; i--) {
        Step *step = &route->steps[i];
        memcpy(step->load, ahead, sizeof ahead);
        if (step->type == STEP_FACILITY)
            memset(ahead, 0, sizeof ahead);
        for (int k = 0; step_need(instance, step) && k < instance->dimensions; k++)
            ahead[k] += step_demand(instance, step)[k];
    }
}

static void check_facility_order(const Drive *drive) {
    if (drive->instance->facility_count == 0 || drive->first_visit == NONE)
        return;
    const Step *steps = drive->route->steps;
    if (drive->instance->flow == FLOW_COLLECT && steps[drive->last_visit].type != STEP_FACILITY)
        verify_broken(drive->verifier, "",
                      "the vehicle comes home loaded: no facility follows its last task");
    if (drive->instance->flow == FLOW_DELIVER && steps[drive->first_visit].type != STEP_FACILITY)
        verify_broken(drive->verifier, "",
                      "the vehicle serves before loading: no facility precedes its first task");
}

void verify_flow(const Drive *drive) {
    if (drive->instance->flow == FLOW_DELIVER)
        count_loads_down(drive->instance, drive->route);
    check_facility_order(drive);
}
