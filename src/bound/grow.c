/* Regions that grow, or shrink, by the junction that adds least to their border. */
#include <math.h>

#include "bound/separate.h"

enum { LARGEST_GROWN = 250, IMPROVEMENT_SWEEPS = 4, MOST_OFFERS = 40 };

static bool is_at_border(const Cuts *cuts, int junction) {
    const Relaxation *relaxation = cuts->relaxation;
    for (int at = relaxation->junctions[junction].first;
         at < relaxation->junctions[junction + 1].first; at++)
        if (subset_has(&cuts->members,
                       street_other_end(&relaxation->streets[relaxation->incident[at]],
                                        junction)) != subset_has(&cuts->members, junction))
            return true;
    return false;
}

static void note_neighbours(Separator *separator, int junction) {
    const Relaxation *relaxation = separator->cuts.relaxation;
    for (int at = relaxation->junctions[junction].first;
         at < relaxation->junctions[junction + 1].first; at++) {
        int other = street_other_end(&relaxation->streets[relaxation->incident[at]], junction);
        if (!subset_has(&separator->frontier, other))
            subset_add(&separator->frontier, other);
    }
}

/* Among equally violated regions, the one with more tasks is preferred, since it is closer to
 * needing another vehicle. */
static double region_score(const Cuts *cuts) {
    return region_violation(cuts) + 1e-4 * cuts->region.workload.tasks;
}

void improve_region(Separator *separator) {
    Cuts *cuts = &separator->cuts;
    Subset *frontier = &separator->frontier;
    frontier->count = 0;
    for (int i = 0; i < cuts->members.count; i++) {
        int junction = cuts->members.items[i];
        if (!is_at_border(cuts, junction))
            continue;
        note_neighbours(separator, junction);
        if (!subset_has(frontier, junction))
            subset_add(frontier, junction);
    }
    double best = region_score(cuts);
    bool changed = true;
    for (int sweep = 0; changed && sweep < IMPROVEMENT_SWEEPS; sweep++) {
        changed = false;
        for (int i = 0, count = frontier->count; i < count; i++) {
            int junction = frontier->items[i];
            region_toggle(cuts, junction);
            if (region_score(cuts) <= best + 1e-9 || cuts->members.count == 0) {
                region_toggle(cuts, junction);
                continue;
            }
            best = region_score(cuts);
            changed = true;
            note_neighbours(separator, junction);
        }
    }
    region_offer(cuts);
}

/* Call it after the junction has entered or left the region. Its neighbours that have not done so
 * become candidates. A candidate's gain is how much moving it would lower the border's weight, plus
 * noise. */
static void advance(Separator *separator, int junction, bool grows, double noise) {
    const Relaxation *relaxation = separator->cuts.relaxation;
    for (int at = relaxation->junctions[junction].first;
         at < relaxation->junctions[junction + 1].first; at++) {
        int street = relaxation->incident[at];
        int other = street_other_end(&relaxation->streets[street], junction);
        if (subset_has(&separator->cuts.members, other) == grows ||
            (grows && is_unloading_point(relaxation, other)))
            continue;
        if (!subset_has(&separator->frontier, other)) {
            subset_add(&separator->frontier, other);
            separator->gains[other] = noise * random_unit(&separator->random);
            for (int i = relaxation->junctions[other].first;
                 i < relaxation->junctions[other + 1].first; i++)
                separator->gains[other] +=
                    (grows ? 1 : -1) * separator->demands[relaxation->incident[i]] -
                    separator->weights[relaxation->incident[i]];
        }
        separator->gains[other] += 2 * separator->weights[street];
    }
}

static int take_best(Separator *separator) {
    Subset *frontier = &separator->frontier;
    int best = frontier->items[0];
    for (int i = 1; i < frontier->count; i++)
        best = separator->gains[frontier->items[i]] > separator->gains[best] ? frontier->items[i]
                                                                             : best;
    separator->cuts.work += frontier->count;
    subset_remove(frontier, best);
    return best;
}

/* Moves one candidate at a time, records the region's cut wherever its violation peaks, and finally
 * improves the region at the highest peak by local search. */
static void sweep(Separator *separator, bool grows, double noise, int most_steps) {
    Cuts *cuts = &separator->cuts;
    double last = region_violation(cuts);
    double highest = -INFINITY;
    int steps = 0;
    int best_steps = 0;
    for (int rest = 0; separator->frontier.count > 0 && steps < most_steps; rest--) {
        int junction = separator->trail[steps++] = take_best(separator);
        region_toggle(cuts, junction);
        double violation = region_violation(cuts);
        if (last > 0 && violation < last && rest <= 0) {
            region_toggle(cuts, junction);
            rest = region_offer(cuts) ? most_steps / MOST_OFFERS : 0;
            region_toggle(cuts, junction);
        }
        /* Without the noise, the best region would always be one of the many whose cut is exactly
         * tight. */
        double noisy_violation = violation + 0.5 * random_unit(&separator->random);
        if (noisy_violation > highest && passes_needed(cuts->relaxation, &cuts->region) > 0) {
            highest = noisy_violation;
            best_steps = steps;
        }
        last = violation;
        advance(separator, junction, grows, noise);
    }
    region_offer(cuts);
    while (steps > best_steps)
        region_toggle(cuts, separator->trail[--steps]);
    improve_region(separator);
}

static double draw_noise(Separator *separator) {
    return pow(30, -random_unit(&separator->random)) * 3;
}

void separate_by_growth(Separator *separator, int seed) {
    double noise = draw_noise(separator);
    int junctions = separator->cuts.relaxation->junction_count;
    region_clear(&separator->cuts);
    region_toggle(&separator->cuts, seed);
    separator->frontier.count = 0;
    advance(separator, seed, true, noise);
    sweep(separator, true, noise, junctions < LARGEST_GROWN ? junctions : LARGEST_GROWN);
}

void separate_by_shrinking(Separator *separator) {
    const Relaxation *relaxation = separator->cuts.relaxation;
    double noise = draw_noise(separator);
    region_clear(&separator->cuts);
    separator->frontier.count = 0;
    for (int junction = 0; junction < relaxation->junction_count; junction++)
        if (!is_unloading_point(relaxation, junction))
            region_toggle(&separator->cuts, junction);
    for (int junction = 0; junction < relaxation->junction_count; junction++)
        if (is_unloading_point(relaxation, junction))
            advance(separator, junction, false, noise);
    sweep(separator, false, noise, relaxation->junction_count);
}
