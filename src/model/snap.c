#include "model/snap.h"

#include <math.h>

#include "model/geometry.h"
#include "model/usable.h"

bool snapper_init(Snapper *snapper, Arena *arena, Position *positions, const bool *wanted,
                  int count) {
    *snapper = (Snapper){snapper->coordinates, positions, ARENA_NEW(arena, Ranked, count), 0};
    if (!snapper->items)
        return false;
    for (int item = 0; item < count; item++)
        if (wanted[item])
            snapper->items[snapper->count++] = (Ranked){positions[item].y, item};
    ranking_sort(snapper->items, snapper->count);
    return true;
}

bool snapper_init_nodes(Snapper *snapper, Arena *arena, const Instance *instance) {
    Usable usable;
    Position *positions = ARENA_NEW(arena, Position, instance->node_count);
    if (!positions || !find_usable(&usable, arena, instance))
        return false;
    for (int node = 0; node < instance->node_count; node++) {
        positions[node] = instance->nodes[node].position;
        usable.nodes[node] &=
            instance->nodes[node].located && instance->coordinates == COORDINATES_LON_LAT;
    }
    snapper->coordinates = COORDINATES_LON_LAT;
    return snapper_init(snapper, arena, positions, usable.nodes, instance->node_count);
}

int snap(const Snapper *snapper, Position position, double *distance) {
    double unit = position_distance(snapper->coordinates, (Position){0, 0}, (Position){0, 1});
    int middle = ranking_first_from(snapper->items, snapper->count, position.y);
    int nearest = NONE;
    *distance = INFINITY;
    for (int step = -1; step <= 1; step += 2) {
        for (int at = middle - (step < 0); at >= 0 && at < snapper->count; at += step) {
            if (fabs(snapper->items[at].key - position.y) * unit > *distance)
                break;
            int item = snapper->items[at].item;
            double own =
                position_distance(snapper->coordinates, position, snapper->positions[item]);
            if (own < *distance) {
                *distance = own;
                nearest = item;
            }
        }
    }
    return nearest;
}
