#include "bound/ascent.h"

#include <math.h>

#include "base/ranking.h"
#include "bound/transport.h"
#include "graph/dijkstra.h"

enum { MOAT_ROUNDS = 60 };

/* The regions are disjoint sets of junctions in a union-find structure, so they merge but never
 * split. */
typedef struct {
    const Relaxation *relaxation;
    const Deadline *deadline;
    Arena arena;
    int *parents;
    Region *regions; /* by root */
    double *slack;   /* by street: its cost less the prices on it */
    double *numbers; /* by root: the distance at which it was last priced, or its next price */
    bool *merged;    /* by street */
} Ascent;

static int root_of(Ascent *ascent, int junction) {
    while (ascent->parents[junction] != junction)
        junction = ascent->parents[junction] = ascent->parents[ascent->parents[junction]];
    return junction;
}

static void reset_regions(Ascent *ascent) {
    const Relaxation *relaxation = ascent->relaxation;
    for (int i = 0; i < relaxation->junction_count; i++) {
        const Junction *junction = &relaxation->junctions[i];
        ascent->parents[i] = i;
        ascent->regions[i] =
            (Region){junction->workload, 0, junction->is_depot, junction->is_facility};
    }
    for (int end = 0; end < 2 * relaxation->street_count; end++) {
        const Street *street = &relaxation->streets[end / 2];
        workload_add(&ascent->regions[street->ends[end % 2]].workload, &street->workload, 1);
        ascent->regions[street->ends[end % 2]].crossing += street->workload.tasks;
        ascent->merged[end / 2] = false;
    }
}

/* Merges the regions at the street's ends. The street was counted once for each end, so one count
 * is taken off. */
static void contract_street(Ascent *ascent, int index) {
    const Street *street = &ascent->relaxation->streets[index];
    int a = root_of(ascent, street->ends[0]);
    int b = root_of(ascent, street->ends[1]);
    Region *region = &ascent->regions[a];
    if (a != b) {
        ascent->parents[b] = a;
        workload_add(&region->workload, &ascent->regions[b].workload, 1);
        region->crossing += ascent->regions[b].crossing;
        region->depots += ascent->regions[b].depots;
        region->facilities += ascent->regions[b].facilities;
    }
    workload_add(&region->workload, &street->workload, -1);
    region->crossing -= 2 * street->workload.tasks;
    ascent->merged[index] = true;
}

static int needed_at(Ascent *ascent, int junction) {
    return passes_needed(ascent->relaxation, &ascent->regions[root_of(ascent, junction)]);
}

static void contract_tight_streets(Ascent *ascent) {
    const Relaxation *relaxation = ascent->relaxation;
    for (int sweep = 0; sweep < 2; sweep++) {
        for (int i = 0; i < relaxation->street_count; i++) {
            const Street *street = &relaxation->streets[i];
            bool joins = sweep == 0
                             ? ascent->slack[i] <= 1e-9 * street->cheapest
                             : root_of(ascent, street->ends[0]) == root_of(ascent, street->ends[1]);
            if (joins && !ascent->merged[i])
                contract_street(ascent, i);
        }
    }
}

/* One round of moat growing: all regions that need a pass raise their prices together, each until a
 * street on its border has used up its share of slack. Returns the gain in the bound. */
static double widen_moats(Ascent *ascent) {
    const Relaxation *relaxation = ascent->relaxation;
    double *prices = ascent->numbers;
    double gain = 0;
    contract_tight_streets(ascent);
    for (int i = 0; i < relaxation->junction_count; i++)
        prices[i] = ascent->parents[i] == i && needed_at(ascent, i) > 0 ? INFINITY : -1;
    for (int i = 0; i < relaxation->street_count; i++) {
        double *a = &prices[root_of(ascent, relaxation->streets[i].ends[0])];
        double *b = &prices[root_of(ascent, relaxation->streets[i].ends[1])];
        double share = ascent->slack[i] / (*a >= 0 && *b >= 0 ? 2 : 1);
        if (a != b) {
            *a = fmin(*a, share);
            *b = fmin(*b, share);
        }
    }
    for (int i = 0; i < relaxation->junction_count; i++) {
        prices[i] = isfinite(prices[i]) ? fmax(prices[i], 0) : 0;
        gain += prices[i] > 0 ? prices[i] * needed_at(ascent, i) : 0;
    }
    for (int i = 0; i < relaxation->street_count; i++) {
        int a = root_of(ascent, relaxation->streets[i].ends[0]);
        int b = root_of(ascent, relaxation->streets[i].ends[1]);
        ascent->slack[i] -= a != b ? prices[a] + prices[b] : 0;
    }
    return gain;
}

static double price_moats(Ascent *ascent) {
    double total = 0;
    reset_regions(ascent);
    for (int round = 0; round < MOAT_ROUNDS; round++) {
        double gain = widen_moats(ascent);
        total += gain;
        if (gain <= 1e-6 * total || deadline_passed(ascent->deadline))
            break;
    }
    return total;
}

/* Returns each junction's distance from the nearest depot or facility, or 0 if it is unreachable.
 * Lengths are rounded down, so the distances of a street's ends never differ by more than its
 * cost. */
static double *measure_distances(Ascent *ascent, bool from_facilities) {
    const Relaxation *relaxation = ascent->relaxation;
    Arc *arcs = ARENA_NEW(&ascent->arena, Arc, 2 * (size_t)relaxation->street_count);
    double *distances = ARENA_NEW(&ascent->arena, double, relaxation->junction_count);
    double unit = 1e-300;
    for (int i = 0; i < relaxation->street_count; i++)
        unit += ascent->slack[i] * 0x1p-50;
    for (int end = 0; arcs && end < 2 * relaxation->street_count; end++) {
        const int *ends = relaxation->streets[end / 2].ends;
        arcs[end] = (Arc){ends[end % 2],
                          ends[1 - end % 2],
                          NONE,
                          {(Cost)(fmax(ascent->slack[end / 2], 0) / unit)}};
    }
    Graph graph;
    Dijkstra search;
    if (!arcs || !distances ||
        !graph_build(&graph, &ascent->arena, relaxation->junction_count, arcs,
                     2 * relaxation->street_count, false) ||
        !dijkstra_init(&search, &ascent->arena, &graph))
        return NULL;
    int sources = 0;
    for (int i = 0; i < relaxation->junction_count; i++) {
        if (!(from_facilities ? relaxation->junctions[i].is_facility
                              : relaxation->junctions[i].is_depot))
            continue;
        if (sources++)
            dijkstra_add_source(&search, i);
        else
            dijkstra_start(&search, &graph, i);
    }
    for (int i = sources ? dijkstra_next(&search) : NONE; i != NONE; i = dijkstra_next(&search))
        distances[i] = (double)search.reach[i].leg.cost * unit;
    return distances;
}

/* Prices the junction's region for the distance from the level at which it was last priced down to
 * `level`, and returns the gain in the bound. */
static double price_down_to(Ascent *ascent, int junction, double level) {
    double *last = &ascent->numbers[root_of(ascent, junction)];
    double gain = (*last - level) * needed_at(ascent, junction);
    *last = level;
    return gain;
}

/* Sweeps a distance level from the furthest junction down to the depots or facilities, and prices
 * each connected component beyond that level. A street is in such a cut only while the level lies
 * between the distances of its ends, so its prices stay within its cost. This accounts for driving
 * out to distant tasks and back. */
static double price_level_sets(Ascent *ascent, bool from_facilities) {
    const Relaxation *relaxation = ascent->relaxation;
    const double *distances = measure_distances(ascent, from_facilities);
    Ranked *order = ARENA_NEW(&ascent->arena, Ranked, relaxation->street_count);
    if (!distances || !order)
        return NAN;
    reset_regions(ascent);
    for (int i = 0; i < relaxation->junction_count; i++)
        ascent->numbers[i] = distances[i];
    for (int i = 0; i < relaxation->street_count; i++) {
        const int *ends = relaxation->streets[i].ends;
        order[i] = (Ranked){-fmin(distances[ends[0]], distances[ends[1]]), i};
        ascent->slack[i] =
            fmax(ascent->slack[i] - fabs(distances[ends[0]] - distances[ends[1]]), 0);
    }
    ranking_sort(order, relaxation->street_count);
    double total = 0;
    for (int i = 0; i < relaxation->street_count; i++) {
        const int *ends = relaxation->streets[order[i].item].ends;
        total += price_down_to(ascent, ends[0], -order[i].key);
        total += price_down_to(ascent, ends[1], -order[i].key);
        contract_street(ascent, order[i].item);
    }
    return total;
}

static void restore_slack(Ascent *ascent) {
    for (int i = 0; i < ascent->relaxation->street_count; i++)
        ascent->slack[i] = ascent->relaxation->streets[i].cheapest;
}

/* Whichever prices come first use up most of the slack, so several orders are tried. */
static double best_of_orders(Ascent *ascent) {
    const Relaxation *relaxation = ascent->relaxation;
    restore_slack(ascent);
    double best = price_moats(ascent);
    for (int kind = 0; !ascent->arena.failed && kind <= relaxation->has_facilities; kind++) {
        restore_slack(ascent);
        double level_sets = price_level_sets(ascent, kind);
        best = fmax(best, level_sets + price_moats(ascent));
    }
    if (relaxation->is_directed && relaxation->vertex_count == relaxation->junction_count &&
        !deadline_passed(ascent->deadline)) {
        double balances = price_balances(relaxation, ascent->slack, ascent->deadline);
        ascent->arena.failed |= isnan(balances);
        double level_sets = price_level_sets(ascent, relaxation->has_facilities);
        best = fmax(best, balances + level_sets + price_moats(ascent));
    }
    return ascent->arena.failed ? NAN : best;
}

double dual_ascent(const Relaxation *relaxation, const Deadline *deadline) {
    Ascent ascent = {relaxation, deadline};
    ascent.parents = ARENA_NEW(&ascent.arena, int, relaxation->junction_count);
    ascent.regions = ARENA_NEW(&ascent.arena, Region, relaxation->junction_count);
    ascent.numbers = ARENA_NEW(&ascent.arena, double, relaxation->junction_count);
    ascent.slack = ARENA_NEW(&ascent.arena, double, relaxation->street_count);
    ascent.merged = ARENA_NEW(&ascent.arena, bool, relaxation->street_count);
    double best = ascent.arena.failed ? NAN : best_of_orders(&ascent);
    arena_free(&ascent.arena);
    return best;
}
