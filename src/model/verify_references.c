/* A route from outside may hold indices that are out of range. These checks come first, so that the
 * replay can trust them. */
#include "model/days.h"
#include "model/verify_parts.h"

static const char *node_id(const Verifier *verifier, int node) {
    return verifier->instance->nodes[node].label.id;
}

static bool check_pass(Verifier *verifier, const Step *step) {
    const Instance *instance = verifier->instance;
    if (!in_list(step->item, instance->link_count))
        return verify_broken(verifier, "/link", "the step names no link of the instance");
    const Link *link = &instance->links[step->item];
    if ((step->direction != FORWARD && step->direction != BACKWARD) ||
        link_tail(link, step->direction) != step->from ||
        link_head(link, step->direction) != step->to)
        return verify_broken(verifier, "", "link %s joins nodes %s and %s, not %s and %s",
                             link->label.id, node_id(verifier, link->from),
                             node_id(verifier, link->to), node_id(verifier, step->from),
                             node_id(verifier, step->to));
    return true;
}

static bool check_place(Verifier *verifier, const Step *step, const char *kind, const char *id,
                        int node) {
    int stated = step->from != node ? step->from : step->to;
    return stated == node || verify_broken(verifier, "/node", "%s %s is at node %s, not %s", kind,
                                           id, node_id(verifier, node), node_id(verifier, stated));
}

static bool check_step(Verifier *verifier, const Step *step) {
    const Instance *instance = verifier->instance;
    if (!in_list(step->from, instance->node_count) || !in_list(step->to, instance->node_count))
        return verify_broken(verifier, "", "the step names a node that the instance lacks");
    switch (step->type) {
    case STEP_DRIVE:
        return instance->travel.kind != TRAVEL_LINKS || check_pass(verifier, step);
    case STEP_SERVE:
        return check_pass(verifier, step);
    case STEP_STOP:
        if (!in_list(step->item, instance->stop_count))
            return verify_broken(verifier, "/stop", "the step names no stop of the instance");
        return check_place(verifier, step, "stop", instance->stops[step->item].label.id,
                           instance->stops[step->item].node);
    case STEP_FACILITY:
        if (!in_list(step->item, instance->facility_count))
            return verify_broken(verifier, "/facility",
                                 "the step names no facility of the instance");
        return check_place(verifier, step, "facility", instance->facilities[step->item].label.id,
                           instance->facilities[step->item].node);
    case STEP_BREAK:
        return step->from == step->to ||
               verify_broken(verifier, "/node", "a break is taken at one node, not from %s to %s",
                             node_id(verifier, step->from), node_id(verifier, step->to));
    }
    return verify_broken(verifier, "/type", "the step has no known type");
}

/* The depot's vehicle type if it has just one, which a route then need not name; else NONE. */
static int only_vehicle(const Instance *instance, int depot) {
    int found = NONE;
    for (int i = 0; i < instance->vehicle_count; i++) {
        if (instance->vehicles[i].depot != NONE && instance->vehicles[i].depot != depot)
            continue;
        if (found != NONE)
            return NONE;
        found = i;
    }
    return found;
}

bool verify_references(Verifier *verifier, Route *route) {
    const Instance *instance = verifier->instance;
    if (!in_list(route->depot, instance->depot_count))
        return verify_broken(verifier, "/depot", "the route names no depot of the instance");
    if (route->vehicle == NONE)
        route->vehicle = only_vehicle(instance, route->depot);
    if (!in_list(route->vehicle, instance->vehicle_count))
        return verify_broken(verifier, "/vehicle", "the route names no vehicle of the instance");
    if (!in_list(route->day, cycle_length(instance)))
        return verify_broken(verifier, "/day", "the route names no day of the instance");
    bool sound = true;
    for (verifier->step = 0; verifier->step < route->step_count; verifier->step++)
        if (!check_step(verifier, &route->steps[verifier->step]))
            sound = false;
    verifier->step = NONE;
    return sound;
}
