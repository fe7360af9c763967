/* One route, driven step by step. */
#include <string.h>

#include "model/geometry.h"
#include "model/verify_parts.h"

typedef struct {
    Verifier *verifier;
    const Instance *instance;
    const Vehicle *vehicle;
    Route *route;
    int node;
    Pass heading; /* its link is NONE when the vehicle may leave in any direction */
    double clock, cost;
    double load[MAX_DIMENSIONS]; /* served since the last facility */
    bool overloaded;             /* reported once a trip */
    int first_visit, last_visit; /* steps other than drives, or NONE */
} Drive;

static void spend(Drive *drive, Effort effort, double *account) {
    drive->cost += effort.cost;
    drive->clock += effort.time;
    *account += effort.cost;
}

static void take_load(Drive *drive, const Need *need) {
    double *at_depot = &drive->verifier->depot_load[(size_t)drive->route->depot * MAX_DIMENSIONS];
    for (int k = 0; k < drive->instance->dimensions; k++) {
        drive->load[k] += need->demand[k];
        drive->route->load[k] += need->demand[k];
        at_depot[k] += need->demand[k];
        if (drive->overloaded || within_limit(drive->load[k], drive->vehicle->capacity[k]))
            continue;
        drive->overloaded = true;
        verify_broken(drive->verifier, "",
                      "the load reaches %.15g%s, over the capacity %.15g of vehicle %s",
                      drive->load[k], verify_dimension_phrase(drive->instance, k),
                      drive->vehicle->capacity[k], drive->vehicle->label.id);
    }
}

/* Waits for the task's window and checks all that it asks of the vehicle. */
static void begin_task(Drive *drive, const char *kind, const char *id, const Need *need,
                       size_t slot) {
    Verifier *verifier = drive->verifier;
    if (verifier->serving_route[slot])
        verify_broken(verifier, "", "%s %s is served twice, first in /routes/%d", kind, id,
                      verifier->serving_route[slot] - 1);
    else
        verifier->serving_route[slot] = verifier->route + 1;

    drive->clock = fmax(drive->clock, need->window.open);
    if (!within_limit(drive->clock, need->window.close))
        verify_broken(verifier, "",
                      "service of %s %s starts at %.15g, after its time window closes at %.15g",
                      kind, id, drive->clock, need->window.close);
    uint64_t lacking = need->skills & ~drive->vehicle->skills;
    if (lacking)
        verify_broken(verifier, "", "%s %s needs the skill \"%s\", which vehicle %s lacks", kind,
                      id, drive->instance->skills[__builtin_ctzll(lacking)],
                      drive->vehicle->label.id);
    take_load(drive, need);
}

static void begin_street(Drive *drive, const Step *step) {
    const Link *link = &drive->instance->links[step->item];
    if (!link->required) {
        verify_broken(drive->verifier, "", "link %s needs no service", link->label.id);
        return;
    }
    if (link->service == (step->direction == FORWARD ? SERVICE_BACKWARD : SERVICE_FORWARD))
        verify_broken(drive->verifier, "", "link %s must be served the other way, from %s to %s",
                      link->label.id, drive->instance->nodes[step->to].label.id,
                      drive->instance->nodes[step->from].label.id);
    begin_task(drive, "link", link->label.id, &link->need,
               link_slot(drive->instance, step->item, step->direction));
}

static void pass_link(Drive *drive, Step *step) {
    Solution *solution = drive->verifier->solution;
    const Link *link = &drive->instance->links[step->item];
    if (link->oneway && step->direction == BACKWARD)
        verify_broken(drive->verifier, "", "link %s is one-way, from node %s to node %s",
                      link->label.id, drive->instance->nodes[link->from].label.id,
                      drive->instance->nodes[link->to].label.id);
    Pass pass = {step->item, step->direction};
    if (drive->heading.link != NONE)
        spend(drive, verify_turn(drive->verifier, drive->heading, pass), &solution->deadhead_cost);
    drive->heading = pass;
    if (step->type == STEP_SERVE)
        begin_street(drive, step);
    step->time = drive->clock;
    if (step->type == STEP_SERVE)
        spend(drive, link->serve[step->direction], &solution->service_cost);
    else
        spend(drive, link->drive[step->direction], &solution->deadhead_cost);
}

static void hop(Drive *drive, Step *step) {
    const Node *nodes = drive->instance->nodes;
    Effort effort = travel_hop(drive->instance, step->from, step->to);
    step->time = drive->clock;
    if (isfinite(effort.cost))
        spend(drive, effort, &drive->verifier->solution->deadhead_cost);
    else
        verify_broken(drive->verifier, "", "there is no way from node %s to node %s",
                      nodes[step->from].label.id, nodes[step->to].label.id);
}

static void serve_stop(Drive *drive, Step *step) {
    const Stop *stop = &drive->instance->stops[step->item];
    begin_task(drive, "stop", stop->label.id, &stop->need, stop_slot(drive->instance, step->item));
    step->time = drive->clock;
    spend(drive, stop->serve, &drive->verifier->solution->service_cost);
}

static void visit_facility(Drive *drive, Step *step) {
    step->time = drive->clock;
    spend(drive, drive->instance->facilities[step->item].visit,
          &drive->verifier->solution->facility_cost);
    memset(drive->load, 0, sizeof drive->load);
    drive->overloaded = false;
    drive->heading.link = NONE;
}

static void take_step(Drive *drive, Step *step) {
    const Node *nodes = drive->instance->nodes;
    if (step->from != drive->node) {
        verify_broken(drive->verifier, "", "the step starts at node %s, but the vehicle is at %s",
                      nodes[step->from].label.id, nodes[drive->node].label.id);
        drive->heading.link = NONE;
    }
    if (step->type == STEP_STOP)
        serve_stop(drive, step);
    else if (step->type == STEP_FACILITY)
        visit_facility(drive, step);
    else if (step->type == STEP_DRIVE && drive->instance->travel.kind != TRAVEL_LINKS)
        hop(drive, step);
    else
        pass_link(drive, step);
    drive->node = step->to;
    memcpy(step->load, drive->load, sizeof step->load);
    if (step->type != STEP_DRIVE) {
        drive->last_visit = drive->verifier->step;
        if (drive->first_visit == NONE)
            drive->first_visit = drive->last_visit;
    }
}

/* When delivering, what is on board is what the trip has yet to hand over. */
static void count_loads_down(const Instance *instance, Route *route) {
    double ahead[MAX_DIMENSIONS] = {0};
    for (int i = route->step_count - 1; i >= 0; i--) {
        Step *step = &route->steps[i];
        memcpy(step->load, ahead, sizeof ahead);
        if (step->type == STEP_FACILITY)
            memset(ahead, 0, sizeof ahead);
        if (step->type != STEP_SERVE && step->type != STEP_STOP)
            continue;
        const Need *need = step->type == STEP_STOP ? &instance->stops[step->item].need
                                                   : &instance->links[step->item].need;
        for (int k = 0; k < instance->dimensions; k++)
            ahead[k] += need->demand[k];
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

static void check_return(const Drive *drive) {
    const Instance *instance = drive->instance;
    const Vehicle *vehicle = drive->vehicle;
    const Depot *end =
        &instance->depots[vehicle->end_depot == NONE ? drive->route->depot : vehicle->end_depot];
    if (drive->node != end->node)
        verify_broken(drive->verifier, "", "the route ends at node %s, not at depot %s (node %s)",
                      instance->nodes[drive->node].label.id, end->label.id,
                      instance->nodes[end->node].label.id);
    if (!within_limit(drive->route->duration, vehicle->max_duration))
        verify_broken(drive->verifier, "",
                      "the route lasts %.15g, over the max_duration %.15g of vehicle %s",
                      drive->route->duration, vehicle->max_duration, vehicle->label.id);
    if (!within_limit(drive->clock, vehicle->shift.close))
        verify_broken(drive->verifier, "", "the route ends at %.15g, after the shift ends at %.15g",
                      drive->clock, vehicle->shift.close);
}

void verify_drive(Verifier *verifier, Route *route) {
    const Instance *instance = verifier->instance;
    const Vehicle *vehicle = &instance->vehicles[route->vehicle];
    if (isnan(route->start_time))
        route->start_time = vehicle->shift.open;
    if (!within_limit(vehicle->shift.open, route->start_time))
        verify_broken(verifier, "/start_time",
                      "the route starts at %.15g, before the shift starts at %.15g",
                      route->start_time, vehicle->shift.open);
    Drive drive = {.verifier = verifier,
                   .instance = instance,
                   .vehicle = vehicle,
                   .route = route,
                   .node = instance->depots[route->depot].node,
                   .heading.link = NONE,
                   .clock = route->start_time,
                   .first_visit = NONE,
                   .last_visit = NONE};
    memset(route->load, 0, sizeof route->load);
    spend(&drive, (Effort){vehicle->fixed_cost, 0}, &verifier->solution->fixed_cost);
    for (verifier->step = 0; verifier->step < route->step_count; verifier->step++)
        take_step(&drive, &route->steps[verifier->step]);
    verifier->step = NONE;

    route->cost = drive.cost;
    route->duration = drive.clock - route->start_time;
    verifier->solution->duration += route->duration;
    if (instance->flow == FLOW_DELIVER)
        count_loads_down(instance, route);
    check_facility_order(&drive);
    check_return(&drive);
}
