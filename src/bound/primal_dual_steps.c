/* The iterations of the primal-dual method. */
#include <string.h>

#include "bound/primal_dual.h"
#include "bound/primal_dual_blocks.h"

/* Iterations between two looks at the clock. */
enum { CLOCK_PERIOD = 8 };

/* The weights, in a variable's next value, of its plain step, its value and its anchor. */
typedef struct {
    float step, value, anchor;
} Blend;

/* These have no branches, which would go either way at random. */
static inline Lanes positive_lanes(Lanes values) {
    return (Lanes)((LaneMask)values & (values > 0));
}

static inline float positive(float value) {
    return positive_lanes((Lanes){value})[0];
}

/* Moves the variable on from a plain step to `next`, and returns the point beyond that. */
static inline float move(Variable *variable, float next, Blend blend) {
    float before = variable->value;
    variable->value = blend.step * next + blend.value * before + blend.anchor * variable->anchor;
    return 2 * next - before;
}

static inline float descend(Variable *variable, float change, Blend blend) {
    return move(variable, positive(variable->value - change), blend);
}

static inline Lanes move_lanes(Lanes *values, Lanes anchors, Lanes next, Blend blend) {
    Lanes before = *values;
    *values = blend.step * next + blend.value * before + blend.anchor * anchors;
    return next + next - before;
}

static inline float step_flips(StreetBlock *street, float fall, Blend blend, float step) {
    float flips = street->flips.value - step * (street->flip_cost - street->flip_flow * fall);
    return move(&street->flips, positive(flips) - positive(flips - street->most_flips), blend);
}

static void step_streets(PrimalDual *method, Blend blend) {
    const float flip_step = (float)(1 / (4 * USUAL_PRICE * USUAL_POTENTIAL));
    JunctionBlock *junctions = method->junctions;
    StreetBlock *end = method->streets + method->relaxation->street_count;
    for (StreetBlock *street = method->streets; street < end; street++) {
        JunctionBlock *tail = &junctions[street->ends[0]];
        JunctionBlock *head = &junctions[street->ends[1]];
        Lanes fall = tail->duals - head->duals;
        float load_price = street->load_price.value;
        float price = load_price + street->cut_price + (tail->duals + head->duals)[OWN_CUT];
        Lanes reduced = (Lanes){street->costs[FORWARD], street->costs[BACKWARD]} +
                        (Lanes){-1, -1, 1, 1} * (Lanes){price, price, load_price, load_price} +
                        (Lanes){-1, 1, -1, 1} *
                            (Lanes){fall[POTENTIAL], fall[POTENTIAL], fall[LEVEL], fall[LEVEL]};
        Lanes steps = {street->pass_step, street->pass_step, street->load_step, street->load_step};
        Lanes next = move_lanes(&street->values, street->anchors,
                                positive_lanes(street->values - steps * reduced), blend);
        float passes = street->extrapolated = next[FORWARD] + next[BACKWARD];
        float flow = next[FORWARD] - next[BACKWARD];
        if (method->relaxation->is_directed)
            flow += street->flip_flow * step_flips(street, fall[POTENTIAL], blend, flip_step);
        float room = passes + street->free_passes - next[LOAD_FORWARD] - next[LOAD_BACKWARD];
        descend(&street->load_price, street->load_price_step * room, blend);
        street->cut_price = 0;
        Lanes outflow = {flow, next[LOAD_FORWARD] - next[LOAD_BACKWARD], passes};
        tail->shortfalls -= outflow;
        head->shortfalls += (Lanes){1, 1, -1} * outflow;
    }
}

/* Levels reach hundreds of times a street's cost, and a junction's own steps would take far too
 * long to get there. So each ring also raises all its junctions together, by the step of the sum of
 * their rows. */
static void step_rings(PrimalDual *method) {
    const Rings *rings = &method->rings;
    float *rises = method->rises;
    const float step = (float)(USUAL_PRICE * USUAL_RING_RISE / (2 * USUAL_LOAD));
    memset(rises, 0, (size_t)rings->count * sizeof *rises);
    for (int i = 0; i < method->relaxation->junction_count; i++)
        rises[rings->innermost[i]] += method->junctions[i].shortfalls[LEVEL];
    for (int i = rings->count - 1; i > 0; i--)
        rises[rings->items[i].parent] += rises[i];
    rises[0] = 0;
    for (int i = 1; i < rings->count; i++)
        rises[i] = rises[rings->items[i].parent] + step * rises[i] / (float)rings->items[i].border;
}

static void step_junctions(PrimalDual *method, Blend blend) {
    const LaneMask is_free = {-1, -1, 0, 0};
    step_rings(method);
    for (int i = 0; i < method->relaxation->junction_count; i++) {
        JunctionBlock *junction = &method->junctions[i];
        Lanes next = junction->duals + junction->steps * junction->shortfalls +
                     (Lanes){0, method->rises[method->rings.innermost[i]]};
        next = (Lanes)((LaneMask)next & (is_free | (next > 0)));
        move_lanes(&junction->duals, junction->anchors, next, blend);
        junction->shortfalls = junction->needed;
    }
}

static void spread_price(PrimalDual *method, const CutBlock *cut) {
    for (int at = cut->first; at < cut->first + cut->count; at++)
        method->streets[method->cut_streets[at]].cut_price += cut->price.value;
}

static void step_cuts(PrimalDual *method, Blend blend) {
    for (CutBlock *cut = method->cuts; cut < method->cuts + method->cut_count; cut++) {
        float passes = 0;
        for (int at = cut->first; at < cut->first + cut->count; at++)
            passes += method->streets[method->cut_streets[at]].extrapolated;
        descend(&cut->price, cut->step * (passes - (float)cut->needed), blend);
        spread_price(method, cut);
    }
}

static void restart(PrimalDual *method) {
    for (int i = 0; i < method->relaxation->street_count; i++) {
        StreetBlock *street = &method->streets[i];
        street->anchors = street->values;
        street->flips.anchor = street->flips.value;
        street->load_price.anchor = street->load_price.value;
        street->cut_price = 0;
    }
    for (int i = 0; i < method->relaxation->junction_count; i++) {
        method->junctions[i].anchors = method->junctions[i].duals;
        method->junctions[i].shortfalls = method->junctions[i].needed;
    }
    for (CutBlock *cut = method->cuts; cut < method->cuts + method->cut_count; cut++) {
        cut->price.anchor = cut->price.value;
        spread_price(method, cut);
    }
}

static void iterate(PrimalDual *method, Blend blend) {
    step_streets(method, blend);
    step_junctions(method, blend);
    step_cuts(method, blend);
    method->work += primal_dual_size(method);
}

/* A reflected point can lie outside the variables' limits, so the last step is a plain one. */
void primal_dual_iterate(PrimalDual *method, int iterations, const Deadline *deadline) {
    restart(method);
    for (int i = 1; i < iterations && (i % CLOCK_PERIOD || !deadline_passed(deadline)); i++) {
        float weight = (float)i / (float)(i + 1);
        iterate(method, (Blend){2 * weight, -weight, 1 - weight});
    }
    iterate(method, (Blend){1, 0, 0});
    for (int i = 0; i < method->relaxation->street_count; i++)
        method->passes[i] =
            method->streets[i].values[FORWARD] + method->streets[i].values[BACKWARD];
}
