#include "bound/ascent.h"

#include <math.h>

#include "base/ranking.h"
#include "base/union_find.h"
#include "bound/transport.h"

enum { MOAT_ROUNDS = 60 };

/* Moats stop growing when a round adds less than this share to the bound. */
#define LEAST_MOAT_GAIN 1e-4

/* A street between two regions. */
typedef struct {
    int street;
    int regions[2];
    double tolerance; /* less slack counts as none */
} BorderStreet;

/* The regions are disjoint sets of junctions in a union-find structure, so they merge but never
 * split. */
typedef struct {
    const Relaxation *relaxation;
    const Deadline *deadline;
    Arena arena;
    int *parents;
    Region *regions; /* by root */
    double *slack;   /* by street: its cost less the prices on it */
    double *numbers; /* by root: the level at which it was last priced, or its next price */
    double *levels;  /* by junction */
    BorderStreet *borders;
    int border_count;
} Ascent;

static int root_of(Ascent *ascent, int junction) {
    return find_root(ascent->parents, junction);
}

static void reset_regions(Ascent *ascent) {
    const Relaxation *relaxation = ascent->relaxation;
    for (int i = 0; i < relaxation->junction_count; i++) {
        ascent->parents[i] = i;
        ascent->regions[i] = region_of_junction(relaxation, i);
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
}

static int needed_at(Ascent *ascent, int junction) {
    return passes_needed(ascent->relaxation, &ascent->regions[root_of(ascent, junction)]);
}

/* Merges the regions at streets that have no slack left, and drops the streets within a region. */
static void contract_tight_streets(Ascent *ascent) {
    for (int sweep = 0; sweep < 2; sweep++) {
        int kept = 0;
        for (int i = 0; i < ascent->border_count; i++) {
            BorderStreet own = ascent->borders[i];
            for (int end = 0; sweep == 1 && end < 2; end++)
                own.regions[end] = root_of(ascent, own.regions[end]);
            if (sweep == 0 ? ascent->slack[own.street] <= own.tolerance
                           : own.regions[0] == own.regions[1])
                contract_street(ascent, own.street);
            else
                ascent->borders[kept++] = own;
        }
        ascent->border_count = kept;
    }
}

/* One round of moat growing: all regions that need a pass raise their prices together, each until a
 * street on its border has used up its share of slack. Returns the gain in the bound. */
static double widen_moats(Ascent *ascent) {
    const Relaxation *relaxation = ascent->relaxation;
    double *prices = ascent->numbers;
    double gain = 0;
    contract_tight_streets(ascent);
    const BorderStreet *end = ascent->borders + ascent->border_count;
    for (int i = 0; i < relaxation->junction_count; i++)
        prices[i] = ascent->parents[i] == i && needed_at(ascent, i) > 0 ? INFINITY : -1;
    for (const BorderStreet *own = ascent->borders; own < end; own++) {
        double *a = &prices[own->regions[0]];
        double *b = &prices[own->regions[1]];
        double share = ascent->slack[own->street] * (min_real(*a, *b) >= 0 ? 0.5 : 1);
        *a = min_real(*a, share);
        *b = min_real(*b, share);
    }
    for (int i = 0; i < relaxation->junction_count; i++) {
        prices[i] = isfinite(prices[i]) ? max_real(prices[i], 0) : 0;
        gain += prices[i] > 0 ? prices[i] * needed_at(ascent, i) : 0;
    }
    for (const BorderStreet *own = ascent->borders; own < end; own++)
        ascent->slack[own->street] -= prices[own->regions[0]] + prices[own->regions[1]];
    return gain;
}

/* Adds the moats' prices to the total so far. */
static double add_moats(Ascent *ascent, double total) {
    const Relaxation *relaxation = ascent->relaxation;
    reset_regions(ascent);
    ascent->border_count = relaxation->street_count;
    for (int i = 0; i < relaxation->street_count; i++) {
        const Street *street = &relaxation->streets[i];
        ascent->borders[i] =
            (BorderStreet){i, {street->ends[0], street->ends[1]}, 1e-9 * street->cheapest};
    }
    for (int round = 0; round < MOAT_ROUNDS; round++) {
        double gain = widen_moats(ascent);
        total += gain;
        if (!(gain > LEAST_MOAT_GAIN * total) || deadline_passed(ascent->deadline))
            break;
    }
    return total;
}

/* Lowers the levels until those of a street's ends differ by no more than its slack. A junction
 * that is left without a level gets 0. */
static bool fit_levels(Ascent *ascent) {
    const Relaxation *relaxation = ascent->relaxation;
    if (!lower_along_streets(relaxation, ascent->levels, ascent->slack))
        return false;
    for (int i = 0; i < relaxation->junction_count; i++)
        ascent->levels[i] = isfinite(ascent->levels[i]) ? ascent->levels[i] : 0;
    return true;
}

/* Prices the junction's region for the distance from the level at which it was last priced down to
 * `level`, and returns the gain in the bound. */
static double price_down_to(Ascent *ascent, int junction, double level) {
    double *last = &ascent->numbers[root_of(ascent, junction)];
    double gain = (*last - level) * needed_at(ascent, junction);
    *last = level;
    return gain;
}

/* Sweeps down from the highest level, and prices each connected component above the sweep. A street
 * is in such a cut only while the sweep lies between the levels of its ends, so its prices stay
 * within its slack. This accounts for driving out to distant tasks and back. */
static double price_level_sets(Ascent *ascent) {
    const Relaxation *relaxation = ascent->relaxation;
    const double *levels = ascent->levels;
    Ranked *order = ARENA_NEW(&ascent->arena, Ranked, relaxation->street_count);
    ascent->arena.failed |= !fit_levels(ascent);
    if (ascent->arena.failed)
        return NAN;
    reset_regions(ascent);
    for (int i = 0; i < relaxation->junction_count; i++)
        ascent->numbers[i] = levels[i];
    for (int i = 0; i < relaxation->street_count; i++) {
        const int *ends = relaxation->streets[i].ends;
        order[i] = (Ranked){-fmin(levels[ends[0]], levels[ends[1]]), i};
        ascent->slack[i] = fmax(ascent->slack[i] - fabs(levels[ends[0]] - levels[ends[1]]), 0);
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

/* The levels are the distances from the nearest depot or facility. */
static double price_rings(Ascent *ascent, bool round_facilities) {
    const Junction *junctions = ascent->relaxation->junctions;
    for (int i = 0; i < ascent->relaxation->junction_count; i++)
        ascent->levels[i] =
            (round_facilities ? junctions[i].is_facility : junctions[i].is_depot) ? 0 : INFINITY;
    return price_level_sets(ascent);
}

static double price_empty_legs(Ascent *ascent) {
    const Relaxation *relaxation = ascent->relaxation;
    double price = INFINITY;
    for (int i = relaxation->first_empty_leg; i < relaxation->street_count; i++)
        price = fmin(price, ascent->slack[i]);
    for (int i = relaxation->first_empty_leg; i < relaxation->street_count; i++)
        ascent->slack[i] -= price;
    return isfinite(price) ? price * relaxation->routes : 0;
}

static void restore_slack(Ascent *ascent) {
    for (int i = 0; i < ascent->relaxation->street_count; i++)
        ascent->slack[i] = ascent->relaxation->streets[i].cheapest;
}

/* Whichever prices come first use up most of the slack, so several orders are tried. */
static double best_of_orders(Ascent *ascent) {
    const Relaxation *relaxation = ascent->relaxation;
    restore_slack(ascent);
    double best = add_moats(ascent, price_empty_legs(ascent));
    for (int kind = 0; !ascent->arena.failed && kind <= relaxation->has_facilities; kind++) {
        restore_slack(ascent);
        double total = price_rings(ascent, kind);
        total += price_empty_legs(ascent);
        best = fmax(best, add_moats(ascent, total));
    }
    if (relaxation->is_directed && relaxation->vertex_count == relaxation->junction_count &&
        !deadline_passed(ascent->deadline)) {
        double total = price_balances(relaxation, ascent->slack, ascent->deadline);
        ascent->arena.failed |= isnan(total);
        total += price_rings(ascent, relaxation->has_facilities);
        total += price_empty_legs(ascent);
        best = fmax(best, add_moats(ascent, total));
    }
    return best;
}

static bool ascent_init(Ascent *ascent, const Relaxation *relaxation, const Deadline *deadline) {
    *ascent = (Ascent){relaxation, deadline};
    Arena *arena = &ascent->arena;
    ascent->parents = ARENA_NEW(arena, int, relaxation->junction_count);
    ascent->regions = ARENA_NEW(arena, Region, relaxation->junction_count);
    ascent->numbers = ARENA_NEW(arena, double, relaxation->junction_count);
    ascent->levels = ARENA_NEW(arena, double, relaxation->junction_count);
    ascent->slack = ARENA_NEW(arena, double, relaxation->street_count);
    ascent->borders = ARENA_NEW(arena, BorderStreet, relaxation->street_count);
    return !arena->failed;
}

/* Frees the ascent, and returns its total unless memory ran out. */
static double finish(Ascent *ascent, double total) {
    total = ascent->arena.failed ? NAN : total;
    arena_free(&ascent->arena);
    return total;
}

double dual_ascent(const Relaxation *relaxation, const Deadline *deadline) {
    Ascent ascent;
    return finish(&ascent,
                  ascent_init(&ascent, relaxation, deadline) ? best_of_orders(&ascent) : 0);
}

static double sane(double price) {
    return price > 0 && price < 1e100 ? price : 0;
}

/* Where a street's prices are too high together, its cuts give way in proportion. */
static double price_cuts(Ascent *ascent, const DualGuess *guess) {
    const PricedCut *end = guess->cuts + guess->cut_count;
    double *shares = ARENA_NEW(&ascent->arena, double, ascent->relaxation->street_count);
    if (!shares)
        return NAN;
    for (const PricedCut *cut = guess->cuts; cut < end; cut++)
        for (int i = 0; i < cut->count; i++)
            shares[cut->streets[i]] += sane(cut->price);
    for (int i = 0; i < ascent->relaxation->street_count; i++)
        shares[i] = shares[i] > ascent->slack[i] ? ascent->slack[i] / shares[i] : 1;
    double total = 0;
    /* The second sweep hands out what the first has left. */
    for (int sweep = 0; sweep < 2; sweep++) {
        for (const PricedCut *cut = guess->cuts; cut < end; cut++) {
            double price = INFINITY;
            for (int i = 0; i < cut->count; i++)
                price = min_real(price, sweep ? ascent->slack[cut->streets[i]]
                                              : sane(cut->price) * shares[cut->streets[i]]);
            for (int i = 0; i < cut->count; i++)
                ascent->slack[cut->streets[i]] =
                    max_real(ascent->slack[cut->streets[i]] - price, 0);
            total += isfinite(price) ? price * cut->needed : 0;
        }
    }
    return total;
}

double dual_ascent_from(const Relaxation *relaxation, const DualGuess *guess,
                        const Deadline *deadline) {
    Ascent ascent;
    if (!ascent_init(&ascent, relaxation, deadline))
        return finish(&ascent, 0);
    restore_slack(&ascent);
    double total = 0;
    if (relaxation->is_directed)
        total = price_potentials(relaxation, guess->potentials, ascent.slack);
    for (int i = 0; i < relaxation->junction_count; i++)
        ascent.levels[i] = sane(guess->levels[i]);
    total += price_level_sets(&ascent);
    total += price_cuts(&ascent, guess);
    return finish(&ascent, add_moats(&ascent, total));
}
