/* One route, driven step by step. */
#include <string.h>

#include "model/geometry.h"
#include "model/verify_parts.h"

/* Pays for a pass, a hop or a turn at the vehicle's rate. */
static void travel(Drive *drive, Effort effort, double *account) {
    effort.cost *= drive->vehicle->rates.cost_factor;
    drive_spend(drive, effort, account);
}

static void deadhead(Drive *drive, Effort effort) {
    effort.time /= drive->vehicle->rates.speed_factor;
    travel(drive, effort, &drive->verifier->solution->deadhead_cost);
}

static void check_access(const Drive *drive, const Link *link, Direction direction) {
    const Vehicle *vehicle = drive->vehicle;
    if (link->closed)
        verify_broken(drive->verifier, "", "link %s is closed", link->label.id);
    if (link->oneway && direction == BACKWARD)
        verify_broken(drive->verifier, "", "link %s is one-way, from node %s to node %s",
                      link->label.id, drive->instance->nodes[link->from].label.id,
                      drive->instance->nodes[link->to].label.id);
    for (int kind = 0; kind < SIZE_KINDS; kind++)
        if (vehicle->size[kind] > link->max_size[kind])
            verify_broken(drive->verifier, "",
                          "vehicle %s has a %s of %.15g, over the %s %.15g of link %s",
                          vehicle->label.id, SIZE_NAMES[kind], vehicle->size[kind],
                          MAX_SIZE_NAMES[kind], link->max_size[kind], link->label.id);
}

static void turn_into(Drive *drive, Pass pass) {
    Verifier *verifier = drive->verifier;
    double *account = &verifier->solution->deadhead_cost;
    if (drive->heading.link == NONE)
        drive->trail_length = 0;
    else
        travel(drive, verify_turn(verifier, drive->heading, pass), account);
    drive->heading = pass;
    if (drive->instance->manoeuvre_count > 0) {
        verifier->trail[drive->trail_length++] = pass.link;
        travel(drive, verify_manoeuvres(verifier, drive->trail_length), account);
    }
}

static void traverse_link(Drive *drive, Step *step) {
    const Link *link = &drive->instance->links[step->item];
    check_access(drive, link, step->direction);
    turn_into(drive, (Pass){step->item, step->direction});
    if (step->type == STEP_SERVE)
        verify_begin_street(drive, step);
    step->time = drive->clock;
    drive->route->distance += link->drive[step->direction].cost;
    if (step->type == STEP_SERVE)
        travel(drive, link->serve[step->direction], &drive->verifier->solution->service_cost);
    else
        deadhead(drive, link->drive[step->direction]);
}

static void hop(Drive *drive, Step *step) {
    const Node *nodes = drive->instance->nodes;
    Effort effort = travel_hop(drive->instance, step->from, step->to);
    step->time = drive->clock;
    if (!isfinite(effort.cost)) {
        verify_broken(drive->verifier, "", "there is no way from node %s to node %s",
                      nodes[step->from].label.id, nodes[step->to].label.id);
        return;
    }
    drive->route->distance += effort.cost;
    deadhead(drive, effort);
}

static void serve_stop(Drive *drive, Step *step) {
    verify_begin_stop(drive, step);
    step->time = drive->clock;
    drive_spend(drive, drive->instance->stops[step->item].serve,
                &drive->verifier->solution->service_cost);
}

static void visit_facility(Drive *drive, Step *step) {
    const Facility *facility = &drive->instance->facilities[step->item];
    verify_windows(drive, facility->windows, "facility", facility->label.id);
    step->time = drive->clock;
    drive_spend(drive, facility->visit, &drive->verifier->solution->facility_cost);
    memset(drive->load, 0, sizeof drive->load);
    drive->on_trip = drive->overloaded = false;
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
    else if (step->type == STEP_BREAK)
        verify_break(drive, step);
    else if (step->type == STEP_DRIVE && drive->instance->travel.kind != TRAVEL_LINKS)
        hop(drive, step);
    else
        traverse_link(drive, step);
    drive->node = step->to;
    memcpy(step->load, drive->load, sizeof step->load);
    if (step->type != STEP_DRIVE && step->type != STEP_BREAK) {
        drive->last_visit = drive->verifier->step;
        if (drive->first_visit == NONE)
            drive->first_visit = drive->last_visit;
    }
}

static void check_return(const Drive *drive) {
    const Instance *instance = drive->instance;
    const Vehicle *vehicle = drive->vehicle;
    const Depot *end =
        &instance->depots[vehicle->end_depot == NONE ? drive->route->depot : vehicle->end_depot];
    if (!vehicle->open_end && drive->node != end->node)
        verify_broken(drive->verifier, "", "the route ends at node %s, not at depot %s (node %s)",
                      instance->nodes[drive->node].label.id, end->label.id,
                      instance->nodes[end->node].label.id);
}

void verify_drive(Verifier *verifier, Route *route) {
    const Instance *instance = verifier->instance;
    const Vehicle *vehicle = &instance->vehicles[route->vehicle];
    Drive drive = {.verifier = verifier,
                   .instance = instance,
                   .vehicle = vehicle,
                   .route = route,
                   .node = instance->depots[route->depot].node,
                   .heading.link = NONE,
                   .first_visit = NONE,
                   .last_visit = NONE};
    memset(route->load, 0, sizeof route->load);
    route->distance = route->waiting = route->break_time = 0;
    route->trips = 0;
    verify_start(&drive);
    drive_spend(&drive, (Effort){vehicle->fixed_cost, 0}, &verifier->solution->fixed_cost);
    for (verifier->step = 0; verifier->step < route->step_count; verifier->step++)
        take_step(&drive, &route->steps[verifier->step]);
    verifier->step = NONE;

    verify_flow(&drive);
    check_return(&drive);
    verify_end(&drive);
    route->cost = drive.cost;
}
