#include "bound/rings.h"

#include <math.h>

#include "base/ranking.h"
#include "base/union_find.h"

/* By junction: how many whole spacings it is from an unloading point, or 0 if none reaches it. */
static double *measure_bands(Arena *scratch, const Relaxation *relaxation, double spacing) {
    double *bands = ARENA_NEW(scratch, double, relaxation->junction_count);
    if (!bands)
        return NULL;
    for (int i = 0; i < relaxation->junction_count; i++)
        bands[i] = is_unloading_point(relaxation, i) ? 0 : INFINITY;
    if (!lower_along_streets(relaxation, bands, NULL))
        return NULL;
    for (int i = 0; i < relaxation->junction_count; i++)
        bands[i] = isfinite(bands[i]) ? floor(bands[i] / spacing) : 0;
    return bands;
}

/* Adds the junctions from the farthest on. Each becomes the parent of the components that it
 * touches, which `roots` holds as a union-find structure. A junction with no parent is its own. */
static void join_components(const Relaxation *relaxation, const Ranked *order, int *parents,
                            int *roots) {
    for (int i = 0; i < relaxation->junction_count; i++)
        roots[i] = NONE;
    for (int i = relaxation->junction_count - 1; i >= 0; i--) {
        int junction = order[i].item;
        const Junction *own = &relaxation->junctions[junction];
        roots[junction] = parents[junction] = junction;
        for (int at = own->first; at < own[1].first; at++) {
            int other = street_other_end(&relaxation->streets[relaxation->incident[at]], junction);
            if (roots[other] != NONE) {
                int root = find_root(roots, other);
                roots[root] = parents[root] = junction;
            }
        }
    }
}

/* A street leaves the regions of its farther end, up to the innermost of its nearer end. */
static void count_borders(Rings *rings, const Relaxation *relaxation) {
    for (int i = 0; i < relaxation->street_count; i++) {
        const int *ends = relaxation->streets[i].ends;
        rings->items[max_int(rings->innermost[ends[0]], rings->innermost[ends[1]])].border++;
        rings->items[min_int(rings->innermost[ends[0]], rings->innermost[ends[1]])].border--;
    }
    for (int i = rings->count - 1; i > 0; i--)
        rings->items[rings->items[i].parent].border += rings->items[i].border;
}

bool rings_build(Rings *rings, Arena *arena, const Relaxation *relaxation, double spacing) {
    int junctions = relaxation->junction_count;
    *rings = (Rings){ARENA_NEW(arena, Ring, junctions + 1), 1, ARENA_NEW(arena, int, junctions)};
    Arena scratch = {0};
    const double *bands = measure_bands(&scratch, relaxation, spacing);
    Ranked *order = ARENA_NEW(&scratch, Ranked, junctions);
    int *parents = ARENA_NEW(&scratch, int, junctions);
    int *roots = ARENA_NEW(&scratch, int, junctions);
    bool ready = bands && !scratch.failed && !arena->failed;
    if (ready) {
        for (int i = 0; i < junctions; i++)
            order[i] = (Ranked){bands[i], i};
        ranking_sort(order, junctions);
        join_components(relaxation, order, parents, roots);
        for (const Ranked *next = order; next < order + junctions; next++) {
            int outer = rings->innermost[parents[next->item]];
            bool is_new = bands[parents[next->item]] < next->key;
            rings->innermost[next->item] = is_new ? rings->count : outer;
            if (is_new)
                rings->items[rings->count++] = (Ring){outer, rings->items[outer].depth + 1};
        }
        count_borders(rings, relaxation);
    }
    arena_free(&scratch);
    return ready;
}
