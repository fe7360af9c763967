#include "bound/cuts.h"

#include <string.h>

#include "base/random.h"

#define LEAST_VIOLATION 0.005

void region_clear(Cuts *cuts) {
    cuts->members.count = 0;
    cuts->region = (Region){0};
    cuts->border = 0;
}

void region_toggle(Cuts *cuts, int junction) {
    const Relaxation *relaxation = cuts->relaxation;
    const Junction *own = &relaxation->junctions[junction];
    Region *region = &cuts->region;
    int sign = subset_has(&cuts->members, junction) ? -1 : 1;
    if (sign > 0)
        subset_add(&cuts->members, junction);
    else
        subset_remove(&cuts->members, junction);
    workload_add(&region->workload, &own->workload, sign);
    region->depots += sign * own->is_depot;
    region->facilities += sign * own->is_facility;
    for (int at = own->first; at < own[1].first; at++) {
        const Street *street = &relaxation->streets[relaxation->incident[at]];
        bool leads_in = subset_has(&cuts->members, street_other_end(street, junction));
        int change = leads_in ? -sign : sign;
        cuts->border += change * cuts->passes[relaxation->incident[at]];
        region->crossing += change * street->workload.tasks;
        if (!leads_in)
            workload_add(&region->workload, &street->workload, sign);
    }
    cuts->work += 8 + 4 * (own[1].first - own->first);
}

/* The workload is summed anew, so that rounding errors from the many toggles do not get into a
 * cut. */
static Cut describe(Cuts *cuts) {
    const Relaxation *relaxation = cuts->relaxation;
    Cut cut = {(int)(cuts->streets.size / sizeof(int)), .junctions = cuts->members.count};
    Region region = cuts->region;
    region.workload = (Workload){0};
    for (int i = 0; i < cuts->members.count; i++) {
        int junction = cuts->members.items[i];
        const Junction *own = &relaxation->junctions[junction];
        workload_add(&region.workload, &own->workload, 1);
        for (int at = own->first; at < own[1].first; at++) {
            int index = relaxation->incident[at];
            const Street *street = &relaxation->streets[index];
            bool crosses = !subset_has(&cuts->members, street_other_end(street, junction));
            if (crosses || street->ends[0] == junction)
                workload_add(&region.workload, &street->workload, 1);
            if (crosses) {
                buffer_add(&cuts->streets, &index, sizeof index);
                cut.hash ^= random_bits(&(Random){(uint64_t)index});
                cut.count++;
            }
        }
    }
    cuts->work += 16 * (int64_t)cuts->members.count;
    cut.needed = passes_needed(relaxation, &region);
    cut.violation = cut.needed - cuts->border;
    cut.hash = (cut.hash + 2 * (uint64_t)cut.needed) | 1;
    return cut;
}

bool region_offer(Cuts *cuts) {
    if (region_violation(cuts) < LEAST_VIOLATION)
        return false;
    size_t size = cuts->streets.size;
    Cut cut = describe(cuts);
    uint64_t *seen = &cuts->seen[cut.hash / 2 % SEEN_CUTS];
    if (cut.count == 0 || cuts->streets.failed || *seen == cut.hash) {
        cuts->streets.size = size;
        return false;
    }
    *seen = cut.hash;
    buffer_add(&cuts->found, &cut, sizeof cut);
    return true;
}

void cuts_offer_empty_legs(Cuts *cuts) {
    const Relaxation *relaxation = cuts->relaxation;
    Cut cut = {(int)(cuts->streets.size / sizeof(int)),
               relaxation->street_count - relaxation->first_empty_leg, relaxation->routes,
               relaxation->routes, .hash = EMPTY_LEGS_HASH};
    for (int leg = relaxation->first_empty_leg; leg < relaxation->street_count; leg++) {
        cut.violation -= cuts->passes[leg];
        buffer_add(&cuts->streets, &leg, sizeof leg);
    }
    if (cut.count > 0 && cut.violation >= LEAST_VIOLATION && !cuts->streets.failed)
        buffer_add(&cuts->found, &cut, sizeof cut);
}

void cuts_forget(Cuts *cuts) {
    cuts->found.size = cuts->streets.size = 0;
    memset(cuts->seen, 0, sizeof cuts->seen);
}
