#include "formats/exports/stretches.h"

#include <string.h>

#include "formats/exports/junctions.h"
#include "model/days.h"
#include "model/geometry.h"

static bool same_name(const char *a, const char *b) {
    return a && b ? strcmp(a, b) == 0 : a == b;
}

/* `made` counts each task's passes so far. NULL when memory runs out. */
static int *number_route(Export *export, const Route *route, int *made) {
    const Instance *instance = export->instance;
    int *passes = ARENA_NEW(&export->arena, int, route->step_count);
    for (int at = 0; passes && at < route->step_count; at++) {
        const Step *step = &route->steps[at];
        int each_day = step->type == STEP_SERVE ? instance->links[step->item].passes : 1;
        if (each_day > 1)
            passes[at] = 1 + made[link_slot(instance, step->item, step->direction)]++ % each_day;
    }
    return passes;
}

/* Several routes may share a task's passes, so they are counted through all those of a day. A day
 * has all the passes or none, so the count comes round to 1 for the next. */
static bool number_passes(Export *export) {
    const Solution *solution = export->solution;
    if (export->passes)
        return !export->arena.failed;
    int *made = ARENA_NEW(&export->arena, int, task_slot_count(export->instance));
    export->passes = ARENA_NEW(&export->arena, int *, solution->route_count);
    for (int day = 0; day < cycle_length(export->instance); day++)
        for (int i = 0; !export->arena.failed && i < solution->route_count; i++)
            if (solution->routes[i].day == day)
                export->passes[i] = number_route(export, &solution->routes[i], made);
    return !export->arena.failed;
}

static int pass_of_step(const Export *export, const Route *route, const Step *step) {
    return export->passes[route - export->solution->routes][step - route->steps];
}

int step_pass(Export *export, const Route *route, const Step *step) {
    return number_passes(export) ? pass_of_step(export, route, step) : 0;
}

static int passes_of(const Export *export, const Route *route, const Step *step) {
    return pass_of_step(export, route, step) ? export->instance->links[step->item].passes : 0;
}

static const char *name_of(const Instance *instance, const Step *step) {
    if (step->type == STEP_STOP)
        return label_text(&instance->stops[step->item].label);
    if (step->type == STEP_FACILITY)
        return label_text(&instance->facilities[step->item].label);
    return step->item == NONE ? NULL : instance->links[step->item].label.name;
}

static const char *place_of(const Instance *instance, const Route *route, const Step *step) {
    while (step > route->steps && step->type == STEP_BREAK)
        step--;
    return name_of(instance, step);
}

static bool is_on_link(const Step *step) {
    return step_moves(step) && step->item != NONE;
}

static bool circles(const Export *export, const Step *step) {
    return is_on_link(step) && is_on_roundabout(export, step->item);
}

/* A bend where no other street meets is no turn, and neither is going on round a roundabout. */
static TurnKind turn_between(const Export *export, const Step *in, const Step *out) {
    bool goes_back = in->item == out->item && in->direction != out->direction;
    if (circles(export, in) && circles(export, out))
        return TURN_STRAIGHT;
    if (!goes_back && junction_degree(export, in->to) <= 2 &&
        same_name(name_of(export->instance, in), name_of(export->instance, out)))
        return TURN_STRAIGHT;
    return turn_kind(export->instance, in->item, in->direction, out->item, out->direction);
}

/* The pass from which the vehicle turns into the step, or NULL if it has no heading. */
static const Step *pass_before(const Route *route, const Step *step) {
    int before = (int)(step - route->steps) - 1;
    while (before >= 0 &&
           (route->steps[before].type == STEP_STOP || route->steps[before].type == STEP_BREAK))
        before--;
    return before >= 0 && is_on_link(step) && is_on_link(&route->steps[before])
               ? &route->steps[before]
               : NULL;
}

static const char *turn_into(const Export *export, const Route *route, const Step *step) {
    static const char *const words[] = {"straight on", "left", "right", "U-turn"};
    const Step *before = pass_before(route, step);
    if (!before)
        return NULL;
    TurnKind kind = turn_between(export, before, step);
    return kind == TURN_U || export->instance->coordinates != COORDINATES_NONE ? words[kind] : NULL;
}

static const char *fork_into(const Export *export, const Route *route, const Step *step) {
    const Step *before = pass_before(route, step);
    return before && !circles(export, before) && !circles(export, step) &&
                   turn_between(export, before, step) == TURN_STRAIGHT
               ? side_to_keep(export, before, step)
               : NULL;
}

/* Whether the next step belongs to the same stretch. Links without names or longitudes and
 * latitudes stay separate, because only their ids tell a crew where to go. */
static bool continues_stretch(const Export *export, const Route *route, const Step *step) {
    const Instance *instance = export->instance;
    const char *name = name_of(instance, step);
    return is_on_link(step) && step[1].type == step->type &&
           pass_of_step(export, route, step) == pass_of_step(export, route, step + 1) &&
           passes_of(export, route, step) == passes_of(export, route, step + 1) &&
           same_name(name, name_of(instance, step + 1)) &&
           circles(export, step) == circles(export, step + 1) &&
           (name || instance->coordinates == COORDINATES_LON_LAT) &&
           turn_between(export, step, step + 1) == TURN_STRAIGHT &&
           !fork_into(export, route, step + 1);
}

static double distance_of(const Export *export, const Step *step) {
    const Instance *instance = export->instance;
    if (!step_moves(step))
        return 0;
    if (instance->coordinates != COORDINATES_LON_LAT || !instance->nodes[step->from].located ||
        !instance->nodes[step->to].located || export->layout)
        return step->item == NONE ? travel_hop(instance, step->from, step->to).cost
                                  : instance->links[step->item].drive[step->direction].cost;
    double metres = 0;
    for (int i = 1; i < step_point_count(export, step); i++)
        metres += position_distance(COORDINATES_LON_LAT, step_point(export, step, i - 1),
                                    step_point(export, step, i));
    return metres;
}

/* Of several streets at its end, the one that the route goes on in tells the driver most. */
static const char *end_description(const Export *export, const Route *route,
                                   const Stretch *stretch) {
    int node = stretch->last->to;
    if (!step_moves(stretch->last))
        return NULL;
    if (junction_degree(export, node) == 1)
        return "dead end";
    const Step *next = stretch->last + 1;
    const char *onward = next < route->steps + route->step_count && is_on_link(next)
                             ? name_of(export->instance, next)
                             : NULL;
    if (onward && !same_name(onward, stretch->name))
        return onward;
    const char *other = other_street_at(export, node, stretch->name);
    if (other ||
        (export->instance->coordinates == COORDINATES_LON_LAT && is_on_link(stretch->last)))
        return other;
    return label_text(&export->instance->nodes[node].label);
}

bool next_stretch(Export *export, const Route *route, Stretch *stretch) {
    int index = stretch->last ? (int)(stretch->last - route->steps) + 1 : 0;
    if (!index_junctions(export) || !number_passes(export) || index == route->step_count ||
        !route->steps)
        return false;
    const Step *step = &route->steps[index];
    *stretch = (Stretch){step,
                         step,
                         place_of(export->instance, route, step),
                         turn_into(export, route, step),
                         NULL,
                         distance_of(export, step),
                         pass_of_step(export, route, step),
                         passes_of(export, route, step),
                         circles(export, step),
                         .keep = fork_into(export, route, step)};
    while (++index < route->step_count && continues_stretch(export, route, step))
        stretch->distance += distance_of(export, ++step);
    stretch->last = step;
    stretch->until = end_description(export, route, stretch);
    for (step = stretch->first; stretch->is_roundabout && step <= stretch->last; step++)
        stretch->exits += has_exit(export, step->to);
    return true;
}

const char *stretch_action(const Export *export, const Stretch *stretch) {
    if (stretch->first->type != STEP_FACILITY)
        return STEP_NAMES[stretch->first->type];
    return export->instance->flow == FLOW_DELIVER ? "load" : "unload";
}
