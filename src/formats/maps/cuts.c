#include "formats/maps/cuts.h"

#include <stdlib.h>

#include "model/geometry.h"

/* Metres. */
#define SHORTEST_PIECE 1.0
#define LIMIT_MARGIN 2.0

static int compare_cuts(const void *left, const void *right) {
    const Cut *a = *(Cut *const *)left;
    const Cut *b = *(Cut *const *)right;
    if (a->way != b->way)
        return a->way - b->way;
    if (a->segment != b->segment)
        return a->segment - b->segment;
    return (a->along > b->along) - (a->along < b->along);
}

/* A plane has no known unit, so there a short piece is one that is a small part of its segment. */
static double shortest_piece(const Map *map, const Way *way, int segment) {
    if (map->coordinates == COORDINATES_LON_LAT)
        return SHORTEST_PIECE;
    return fmin(SHORTEST_PIECE, way_length(map, way, segment, segment + 1) / 100);
}

/* `before` is the last point before the cut, which may be that of another cut. */
static int point_for(Map *map, const Cut *cut, int before) {
    const Way *way = &map->ways[cut->way];
    int after = way->points[cut->segment + 1];
    Position position = position_between(map->points[way->points[cut->segment]].position,
                                         map->points[after].position, cut->along);
    double back = position_distance(map->coordinates, position, map->points[before].position);
    double ahead = position_distance(map->coordinates, position, map->points[after].position);
    if (fmin(back, ahead) <= shortest_piece(map, way, cut->segment))
        return back <= ahead ? before : after;
    if (map->coordinates == COORDINATES_LON_LAT)
        position = (Position){round(position.x * 1e7) / 1e7, round(position.y * 1e7) / 1e7};
    int point = map_add_point(map, NULL);
    if (point != NONE)
        map->points[point] = (MapPoint){NULL, position, true};
    return point;
}

/* The cuts are those of one way, in order along it. */
static bool cut_way(Map *map, Cut **cuts, int count) {
    Way *way = &map->ways[cuts[0]->way];
    int *points = ARENA_NEW(map->arena, int, (size_t)way->count + (size_t)count);
    int filled = 0;
    if (!points)
        return false;
    for (int at = 0, next = 0; at < way->count; at++) {
        points[filled++] = way->points[at];
        for (; next < count && cuts[next]->segment == at; next++) {
            int fresh = map->point_count;
            int point = cuts[next]->point = point_for(map, cuts[next], points[filled - 1]);
            if (point == NONE)
                return false;
            map->points[point].junction = true;
            if (point == fresh)
                points[filled++] = point;
        }
    }
    way->points = points;
    way->count = filled;
    return true;
}

bool cut_segments(Map *map, Cut *cuts, int count) {
    Cut **order = ARENA_NEW(map->arena, Cut *, count);
    if (!order)
        return false;
    for (int i = 0; i < count; i++)
        order[i] = &cuts[i];
    qsort((void *)order, (size_t)count, sizeof(Cut *), compare_cuts);
    for (int first = 0, past = 0; first < count; first = past) {
        while (past < count && order[past]->way == order[first]->way)
            past++;
        if (!cut_way(map, &order[first], past - first))
            return false;
    }
    return true;
}

static bool is_barrier_at(const Map *map, const Way *way, int at) {
    return way->points[at] != NONE && map->points[way->points[at]].barrier;
}

static int copy_point(Map *map, int point) {
    int copy = map_add_point(map, NULL);
    if (copy != NONE) {
        const MapPoint *own = &map->points[point];
        map->points[copy] = (MapPoint){own->id, own->position, own->located, .copy_of = point + 1};
    }
    return copy;
}

/* A barrier inside a way becomes two points with a gap between them. */
static void open_gaps(Map *map, Way *way, int barriers) {
    int *points = ARENA_NEW(map->arena, int, (size_t)way->count + 2 * (size_t)barriers);
    int filled = 0;
    if (!points)
        return;
    for (int at = 0; at < way->count; at++) {
        int point = way->points[at];
        if (!is_barrier_at(map, way, at)) {
            points[filled++] = point;
        } else if (at == 0 || way->points[at - 1] != point) {
            points[filled++] = copy_point(map, point);
            if (at > 0 && at < way->count - 1) {
                points[filled++] = NONE;
                points[filled++] = copy_point(map, point);
            }
        }
    }
    way->points = points;
    way->count = filled;
}

void cut_at_barriers(Map *map) {
    for (Way *way = map->ways; way < map->ways + map->way_count; way++) {
        int barriers = 0;
        for (int at = 0; at < way->count; at++)
            barriers += is_barrier_at(map, way, at);
        if (barriers > 0)
            open_gaps(map, way, barriers);
    }
}

static bool stops_truck(const Map *map, int point) {
    const NodeRules *rules = map->points[point].rules;
    return rules && !vehicle_fits(&map->options, rules->max_size);
}

void cut_round_limits(Map *map) {
    Cut *cuts = NULL;
    int count = 0;
    int room = 0;
    for (int index = 0; index < map->way_count; index++) {
        const Way *way = &map->ways[index];
        for (int end = 0; way->road.open && end < 2 * (way->count - 1); end++) {
            const int *points = &way->points[end / 2];
            if (points[0] == NONE || points[1] == NONE || !stops_truck(map, points[end % 2]))
                continue;
            double share = fmin(LIMIT_MARGIN / way_length(map, way, end / 2, end / 2 + 1), 1);
            if (!(cuts = arena_grow(map->arena, cuts, count, &room, sizeof *cuts)))
                return;
            cuts[count++] = (Cut){index, end / 2, end % 2 ? 1 - share : share};
        }
    }
    cut_segments(map, cuts, count);
}
