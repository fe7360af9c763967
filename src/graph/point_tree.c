#include "graph/point_tree.h"

#include <math.h>

static SpacePoint space_point(Position position, Coordinates coordinates) {
    if (coordinates != COORDINATES_LON_LAT)
        return (SpacePoint){{position.x, position.y, 0}};
    double east = position.x * (M_PI / 180);
    double north = position.y * (M_PI / 180);
    return (SpacePoint){{cos(north) * cos(east), cos(north) * sin(east), sin(north)}};
}

static int widest_axis(const SpacePoint *points, const Ranked *part, int count) {
    int widest = 0;
    double most = -1;
    for (int axis = 0; axis < 3; axis++) {
        double low = INFINITY;
        double high = -INFINITY;
        for (int i = 0; i < count; i++) {
            double value = points[part[i].item].on[axis];
            low = value < low ? value : low;
            high = value > high ? value : high;
        }
        widest = high - low > most ? axis : widest;
        most = fmax(most, high - low);
    }
    return widest;
}

static void split(PointTree *tree, const SpacePoint *points, Ranked *order, int first, int end) {
    if (first >= end)
        return;
    int middle = first + (end - first) / 2;
    int axis = tree->axes[middle] = widest_axis(points, order + first, end - first);
    for (int i = first; i < end; i++)
        order[i].key = points[order[i].item].on[axis];
    ranking_select(order + first, end - first, middle - first);
    tree->items[middle] = order[middle].item;
    tree->points[middle] = points[order[middle].item];
    split(tree, points, order, first, middle);
    split(tree, points, order, middle + 1, end);
}

bool point_tree_build(PointTree *tree, Arena *arena, const Position *positions, int count,
                      Coordinates coordinates) {
    *tree = (PointTree){ARENA_NEW(arena, SpacePoint, count), ARENA_NEW(arena, int, count),
                        ARENA_NEW(arena, int, count), count};
    SpacePoint *points = ARENA_NEW(arena, SpacePoint, count);
    Ranked *order = ARENA_NEW(arena, Ranked, count);
    if (arena->failed)
        return false;
    for (int i = 0; i < count; i++) {
        points[i] = space_point(positions[i], coordinates);
        order[i].item = i;
    }
    split(tree, points, order, 0, count);
    return true;
}

typedef struct {
    const PointTree *tree;
    int place;
    Ranked *nearest;
    int count, most;
} Search;

/* The side that holds the point itself comes first. Points that coincide then find those beside
 * them in the tree, and do not all find the same few. */
static void search_range(Search *search, int first, int end) {
    if (first >= end)
        return;
    const PointTree *tree = search->tree;
    const double *own = tree->points[search->place].on;
    int middle = first + (end - first) / 2;
    const double *other = tree->points[middle].on;
    double across = own[tree->axes[middle]] - other[tree->axes[middle]];
    bool is_below = across < 0 || (across == 0 && search->place < middle);
    search_range(search, is_below ? first : middle + 1, is_below ? middle : end);
    if (search->count == search->most && across * across >= search->nearest[search->most - 1].key)
        return;
    double distance = 0;
    for (int axis = 0; axis < 3; axis++)
        distance += (own[axis] - other[axis]) * (own[axis] - other[axis]);
    if (middle != search->place)
        ranking_offer(search->nearest, &search->count, search->most,
                      (Ranked){distance, tree->items[middle]});
    search_range(search, is_below ? middle + 1 : first, is_below ? end : middle);
}

int point_tree_nearest(const PointTree *tree, int place, Ranked *nearest, int most) {
    Search search = {tree, place, nearest, 0, most};
    search_range(&search, 0, tree->count);
    return search.count;
}
