#include "model/snap.h"

#include <math.h>

#include "model/geometry.h"
#include "model/usable.h"

bool snapper_init_nodes(Snapper *snapper, Arena *arena, const Instance *instance) {
    Usable usable;
    *snapper = (Snapper){instance->nodes, ARENA_NEW(arena, Ranked, instance->node_count)};
    if (!snapper->items || !find_usable(&usable, arena, instance))
        return false;
    for (int i = 0; instance->coordinates == COORDINATES_LON_LAT && i < instance->node_count; i++)
        if (usable.nodes[i] && instance->nodes[i].located)
            snapper->items[snapper->count++] = (Ranked){instance->nodes[i].position.y, i};
    ranking_sort(snapper->items, snapper->count);
    return true;
}

int snap(const Snapper *snapper, Position position, double *distance) {
    double unit = position_distance(COORDINATES_LON_LAT, (Position){0, 0}, (Position){0, 1});
    int middle = ranking_first_from(snapper->items, snapper->count, position.y);
    int nearest = NONE;
    *distance = INFINITY;
    for (int step = -1; step <= 1; step += 2) {
        for (int at = middle - (step < 0); at >= 0 && at < snapper->count; at += step) {
            if (fabs(snapper->items[at].key - position.y) * unit > *distance)
                break;
            int item = snapper->items[at].item;
            double own =
                position_distance(COORDINATES_LON_LAT, position, snapper->nodes[item].position);
            if (own < *distance) {
                *distance = own;
                nearest = item;
            }
        }
    }
    return nearest;
}
