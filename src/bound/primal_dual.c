#include "bound/primal_dual.h"

#include <assert.h>
#include <math.h>
#include <string.h>

#include "bound/primal_dual_blocks.h"

enum { CUTS_A_JUNCTION = 2, ENTRIES_A_STREET = 16, SPARE_ROOM = 2000 };

/* A cut is dropped after so many restarts without a price. */
enum { LONGEST_IDLE = 2 };

/* The cost of a direction that is not allowed. */
#define BARRED 1e30F

static double mean_cost(const Relaxation *relaxation) {
    double sum = 1e-9;
    for (int i = 0; i < relaxation->first_empty_leg; i++)
        sum += relaxation->streets[i].cheapest / relaxation->first_empty_leg;
    return sum;
}

/* The resource that takes the most trips to an unloading point. */
static int scarcest_measure(const Relaxation *relaxation) {
    int scarcest = 0;
    for (int measure = 1; measure < MEASURES - relaxation->has_facilities; measure++)
        if (vehicles_filled(relaxation, &relaxation->workload, measure) >
            vehicles_filled(relaxation, &relaxation->workload, scarcest))
            scarcest = measure;
    return scarcest;
}

static void add_column(PrimalDual *method, const Column *column) {
    const Relaxation *relaxation = method->relaxation;
    StreetBlock *street = &method->streets[column->street];
    bool is_backward = relaxation->is_directed && column->added.tail != street->ends[0];
    float cost = (float)(column->cost / method->scale);
    if (column->is_pass) {
        street->costs[is_backward] = fminf(street->costs[is_backward], cost);
    } else {
        street->flip_cost = cost;
        street->flip_flow = is_backward ? -2 : 2;
        street->most_flips++;
    }
}

/* Load is counted in passes, of which a full vehicle makes two: one there and one back. */
static void add_street(PrimalDual *method, int index, int measure) {
    const Street *street = &method->relaxation->streets[index];
    float load = (float)vehicles_filled(method->relaxation, &street->workload, measure);
    method->streets[index] = (StreetBlock){.ends = {street->ends[0], street->ends[1]},
                                           .costs = {BARRED, BARRED},
                                           .free_passes = (float)street->workload.tasks - load};
    for (int end = 0; end < 2; end++)
        method->junctions[street->ends[end]].needed[LEVEL] += load;
    for (int i = 0; i < street->column_count; i++)
        add_column(method, &method->relaxation->columns[street->first_column + i]);
}

static float count_directions(const StreetBlock *street) {
    return (float)(street->costs[FORWARD] < BARRED) + (float)(street->costs[BACKWARD] < BARRED);
}

/* A row that does not apply has no step, so its dual stays 0. */
static void add_junction(PrimalDual *method, int index, int measure) {
    const Relaxation *relaxation = method->relaxation;
    const Junction *own = &relaxation->junctions[index];
    JunctionBlock *junction = &method->junctions[index];
    Region region = region_of_junction(relaxation, index);
    double passes = 1e-9;
    double flips = 0;
    for (int at = own->first; at < own[1].first; at++) {
        const StreetBlock *street = &method->streets[relaxation->incident[at]];
        passes += count_directions(street);
        flips += street->most_flips > 0 ? 2 : 0;
    }
    junction->needed[POTENTIAL] =
        relaxation->is_directed ? (float)-relaxation->surpluses[index] : 0;
    junction->needed[LEVEL] += 2 * (float)vehicles_filled(relaxation, &own->workload, measure);
    junction->needed[OWN_CUT] = (float)passes_needed(relaxation, &region);
    if (own->first == own[1].first)
        return;
    if (relaxation->is_directed)
        junction->steps[POTENTIAL] = (float)(USUAL_PRICE * USUAL_POTENTIAL / (passes + flips));
    if (!is_unloading_point(relaxation, index))
        junction->steps[LEVEL] =
            (float)(USUAL_PRICE * USUAL_LEVEL / (2 * USUAL_LOAD * (own[1].first - own->first)));
    if (junction->needed[OWN_CUT] > 0)
        junction->steps[OWN_CUT] = (float)(USUAL_PRICE / passes);
}

/* A pass takes smaller steps the more rows it is in. */
static void size_steps(PrimalDual *method) {
    const Relaxation *relaxation = method->relaxation;
    StreetBlock *streets = method->streets;
    for (StreetBlock *street = streets; street < streets + relaxation->street_count; street++) {
        street->load_price_step =
            (float)(USUAL_PRICE / (count_directions(street) + 2 * USUAL_LOAD));
        int crossed = rings_crossed(&method->rings, &relaxation->streets[street - streets]);
        street->load_step =
            (float)(USUAL_LOAD / USUAL_PRICE / (2 * USUAL_LEVEL + 1 + USUAL_RING_RISE * crossed));
        street->pass_step = (float)(1 + 2 * USUAL_POTENTIAL * relaxation->is_directed);
        for (int end = 0; end < 2; end++)
            street->pass_step += (float)(method->junctions[street->ends[end]].steps[OWN_CUT] > 0);
    }
    for (int i = 0; i < method->entry_count; i++)
        streets[method->cut_streets[i]].pass_step++;
    for (StreetBlock *street = streets; street < streets + relaxation->street_count; street++)
        street->pass_step = (float)(1 / USUAL_PRICE) / street->pass_step;
}

/* The hash's place in an open table, which is at most half full. */
static uint64_t *place_of(const PrimalDual *method, uint64_t hash) {
    size_t size = 2 * (size_t)method->cut_capacity;
    size_t place = hash % size;
    while (method->known[place] != 0 && method->known[place] != hash)
        place = (place + 1) % size;
    return &method->known[place];
}

/* `streets` may lie further on in the method's own list. */
static void append_cut(PrimalDual *method, CutBlock cut, const int *streets) {
    cut.first = method->entry_count;
    memmove(&method->cut_streets[cut.first], streets, (size_t)cut.count * sizeof *streets);
    float columns = 0;
    for (int i = 0; i < cut.count; i++)
        columns += count_directions(&method->streets[method->cut_streets[cut.first + i]]);
    cut.step = (float)USUAL_PRICE / columns;
    *place_of(method, cut.hash) = cut.hash;
    method->entry_count += cut.count;
    method->cuts[method->cut_count++] = cut;
}

/* An empty leg costs as much as hundreds of streets, and its price would take as many iterations
 * to get there. So the cheapest starts out with all the routes, and fully priced. */
static void add_empty_legs(PrimalDual *method) {
    const Relaxation *relaxation = method->relaxation;
    int first = relaxation->first_empty_leg;
    int count = relaxation->street_count - first;
    if (count == 0)
        return;
    StreetBlock *cheapest = &method->streets[first];
    for (int i = 0; i < count; i++) {
        method->cut_streets[i] = first + i;
        if (method->streets[first + i].costs[FORWARD] < cheapest->costs[FORWARD])
            cheapest = &method->streets[first + i];
    }
    cheapest->values[FORWARD] = (float)relaxation->routes;
    append_cut(method,
               (CutBlock){0, count, relaxation->routes, .price = {cheapest->costs[FORWARD]},
                          .hash = EMPTY_LEGS_HASH},
               method->cut_streets);
}

bool primal_dual_init(PrimalDual *method, Arena *arena, const Relaxation *relaxation) {
    assert(relaxation->vertex_count == relaxation->junction_count);
    int junctions = relaxation->junction_count;
    int cuts = (int)min_i64(CUTS_A_JUNCTION * (int64_t)junctions + SPARE_ROOM, INT32_MAX / 2);
    int entries = (int)min_i64(ENTRIES_A_STREET * ((int64_t)relaxation->street_count + SPARE_ROOM),
                               INT32_MAX / 2);
    *method = (PrimalDual){
        relaxation,
        ARENA_NEW(arena, StreetBlock, relaxation->street_count),
        ARENA_NEW(arena, JunctionBlock, junctions),
        ARENA_NEW(arena, CutBlock, cuts),
        ARENA_NEW(arena, int, entries),
        .cut_capacity = cuts,
        .entry_capacity = entries,
        .known = ARENA_NEW(arena, uint64_t, 2 * (size_t)cuts),
        .scale = mean_cost(relaxation),
        .passes = ARENA_NEW(arena, double, relaxation->street_count),
        .guess = {ARENA_NEW(arena, double, junctions), ARENA_NEW(arena, double, junctions),
                  ARENA_NEW(arena, PricedCut, (size_t)junctions + (size_t)cuts)},
    };
    if (arena->failed || !rings_build(&method->rings, arena, relaxation, method->scale) ||
        !(method->rises = ARENA_NEW(arena, float, method->rings.count)))
        return false;
    int measure = scarcest_measure(relaxation);
    for (int i = 0; i < relaxation->street_count; i++)
        add_street(method, i, measure);
    for (int i = 0; i < junctions; i++)
        add_junction(method, i, measure);
    add_empty_legs(method);
    size_steps(method);
    return true;
}

void primal_dual_add_cuts(PrimalDual *method, const Cuts *cuts) {
    int old_count = method->cut_count;
    method->cut_count = method->entry_count = 0;
    memset(method->known, 0, 2 * (size_t)method->cut_capacity * sizeof *method->known);
    for (int i = 0; i < old_count; i++) {
        CutBlock cut = method->cuts[i];
        cut.idle = cut.price.value > 0 ? 0 : cut.idle + 1;
        if (cut.hash == EMPTY_LEGS_HASH) {
            cut.needed = method->relaxation->routes;
            cut.idle = 0;
        }
        if (cut.idle < LONGEST_IDLE)
            append_cut(method, cut, &method->cut_streets[cut.first]);
    }
    const Cut *found = (const Cut *)cuts->found.bytes;
    for (int i = 0; i < cuts_count(cuts) && method->cut_count < method->cut_capacity; i++)
        if (found[i].junctions > 1 && *place_of(method, found[i].hash) == 0 &&
            found[i].count <= method->entry_capacity - method->entry_count)
            append_cut(method,
                       (CutBlock){0, found[i].count, found[i].needed, .hash = found[i].hash},
                       (const int *)cuts->streets.bytes + found[i].first);
    size_steps(method);
}

void primal_dual_resume(PrimalDual *method, const PrimalDual *earlier) {
    const Relaxation *relaxation = method->relaxation;
    if (relaxation->street_count != earlier->relaxation->street_count ||
        relaxation->is_directed != earlier->relaxation->is_directed)
        return;
    for (int i = 0; i < relaxation->street_count; i++) {
        const StreetBlock *own = &earlier->streets[i];
        method->streets[i].values = own->values;
        method->streets[i].load_price = own->load_price;
        if (method->streets[i].flip_flow == own->flip_flow)
            method->streets[i].flips = own->flips;
    }
    for (int i = 0; i < relaxation->junction_count; i++)
        method->junctions[i].duals = earlier->junctions[i].duals;
    method->cut_count = method->entry_count = 0;
    for (const CutBlock *cut = earlier->cuts; cut < earlier->cuts + earlier->cut_count; cut++)
        append_cut(method, *cut, &earlier->cut_streets[cut->first]);
    primal_dual_add_cuts(method, &(Cuts){0});
}

int64_t primal_dual_size(const PrimalDual *method) {
    return (8 * (int64_t)method->relaxation->street_count + method->entry_count +
            4 * (int64_t)(method->relaxation->junction_count + method->cut_count)) /
           10;
}

const DualGuess *primal_dual_guess(PrimalDual *method) {
    const Relaxation *relaxation = method->relaxation;
    DualGuess *guess = &method->guess;
    guess->cut_count = 0;
    for (const CutBlock *cut = method->cuts; cut < method->cuts + method->cut_count; cut++)
        guess->cuts[guess->cut_count++] =
            (PricedCut){&method->cut_streets[cut->first], cut->count, cut->needed,
                        method->scale * cut->price.value};
    for (int i = 0; i < relaxation->junction_count; i++) {
        const Junction *own = &relaxation->junctions[i];
        const JunctionBlock *junction = &method->junctions[i];
        Region region = region_of_junction(relaxation, i);
        guess->potentials[i] = -method->scale * junction->duals[POTENTIAL];
        guess->levels[i] = method->scale * junction->duals[LEVEL];
        if (junction->steps[OWN_CUT] > 0)
            guess->cuts[guess->cut_count++] = (PricedCut){
                &relaxation->incident[own->first], own[1].first - own->first,
                passes_needed(relaxation, &region), method->scale * junction->duals[OWN_CUT]};
    }
    return guess;
}
